import { vec2 } from 'gl-matrix';
import { listing } from '../common/editor.ts';
import { clamp, COLOURS, draggable, element, setAttributes, svg } from '../common/page.ts';
import { joints, pose, type Disc } from './kinematics.ts';
import source from './kinematics.ts?raw';

const target: Disc = { centre: [7.3, -5.2], radius: 0.3 };
const obstacles: Disc[] = [{ centre: [1.7, -3.3], radius: 1.1 }, { centre: [5.2, -5.2], radius: 1 }];
let angles = [0, 0, 0, 0, 0.8, 0.8, 0.6, 0, -0.4, -0.4, -0.4, -0.4];

const scene = element<SVGSVGElement>('#scene');
svg(scene, 'path', { d: 'M -0.7 0.5 L -0.3 0 H 0.3 L 0.7 0.5 Z', fill: COLOURS.muted });
for (const obstacle of obstacles) addDisc(obstacle, 'Obstacle', { fill: '#e2e6ee', stroke: '#b6bfce', 'stroke-width': 0.03 });
const links = angles.map((_, i) => svg(scene, 'line', { stroke: COLOURS.primary, 'stroke-width': 0.36 - 0.016 * i, 'stroke-linecap': 'round' }));
const pins = angles.map((_, i) => svg(scene, 'circle', { r: 0.09 - 0.004 * i, fill: 'white' }));
addDisc(target, 'Target', { fill: `${COLOURS.accent}33`, stroke: COLOURS.accent, 'stroke-width': 0.06 });

function addDisc(disc: Disc, label: string, style: Record<string, string | number>): void {
  const circle = svg(scene, 'circle', { cx: disc.centre[0], cy: disc.centre[1], r: disc.radius, ...style });
  draggable(circle, label, (left, top) => {
    const point = new DOMPoint(left, top).matrixTransform(scene.getScreenCTM()!.inverse()), { x, y, width, height } = scene.viewBox.baseVal;
    disc.centre = [clamp(point.x, x, x + width), clamp(point.y, y, y + height)];
    setAttributes(circle, { cx: disc.centre[0], cy: disc.centre[1] });
    reach();
  });
}

function reach(): void {
  let iterations = 0;
  angles = pose(angles, target, obstacles, () => ++iterations < 500);
  const places = joints(angles);
  links.forEach((link, i) => setAttributes(link, { x1: places[i][0], y1: places[i][1], x2: places[i + 1][0], y2: places[i + 1][1] }));
  pins.forEach((pin, i) => setAttributes(pin, { cx: places[i][0], cy: places[i][1] }));
  element('#status').textContent = `${vec2.distance(places.at(-1)!, target.centre).toFixed(3)} from the target, ${iterations} iterations`;
}

listing(element('#source'), source);
reach();
