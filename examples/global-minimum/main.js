// Finds the global minimum of the six-hump camel function, and proves that no point is lower.
import { enclose } from 'autodiff-runtime';
import { globalMinimum } from './search.js';

const camel = ([x, y]) => (4 - 2.1 * x ** 2 + x ** 4 / 3) * x ** 2 + x * y + (4 * y ** 2 - 4) * y ** 2;

const { value: [low, high], boxes, tried } = globalMinimum(enclose(camel), [-3, -2], [3, 2], 1e-7);

console.log('The six-hump camel has six local minima for -3 ≤ x ≤ 3 and -2 ≤ y ≤ 2.\n');
console.log(`After ${tried} boxes, its least value is known to lie in [${low}, ${high}].`);
console.log('It is taken nowhere but at:');
for (const place of new Set(boxes.map(({ lower: [x, y] }) => `  x = ${x.toFixed(5)}, y = ${y.toFixed(5)}`))) console.log(place);
