/** When an iteration stops. Each method says what its tolerance bounds; without one, it goes on to rounding level. */
export interface Limits {
  tolerance?: number;
  maxIterations?: number;
}
