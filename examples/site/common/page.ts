export const element = <E extends Element = HTMLElement>(selector: string): E => document.querySelector<E>(selector)!;

export const COLOURS = { primary: '#2563eb', accent: '#ea580c', grid: '#e8ebf0', muted: '#5b6575' };

export const clamp = (value: number, low: number, high: number): number => Math.min(high, Math.max(low, value));

export function svg(parent: Element, tag: string, attributes: Record<string, string | number> = {}): SVGElement {
  return setAttributes(parent.appendChild(document.createElementNS('http://www.w3.org/2000/svg', tag)), attributes);
}

export function setAttributes<E extends Element>(target: E, attributes: Record<string, string | number>): E {
  for (const [name, value] of Object.entries(attributes)) target.setAttribute(name, `${value}`);
  return target;
}

const ARROWS: Record<string, [number, number] | undefined> = { ArrowLeft: [-8, 0], ArrowRight: [8, 0], ArrowUp: [0, -8], ArrowDown: [0, 8] };

/** Calls `move` with the place in the window to which `handle` is taken, by a pointer or by the arrow keys. */
export function draggable(handle: HTMLElement | SVGElement, label: string, move: (x: number, y: number) => void): void {
  setAttributes(handle, { tabindex: 0, role: 'button', 'aria-label': label }).classList.add('handle');
  const centre = (): [number, number] => {
    const { left, top, width, height } = handle.getBoundingClientRect();
    return [left + width / 2, top + height / 2];
  };
  handle.onpointerdown = (start) => {
    const [x, y] = centre();
    handle.setPointerCapture(start.pointerId);
    handle.onpointermove = (event) => move(x + event.clientX - start.clientX, y + event.clientY - start.clientY);
  };
  handle.onlostpointercapture = () => { handle.onpointermove = null; };
  handle.onkeydown = (event) => {
    const arrow = ARROWS[event.key], [x, y] = centre();
    if (!arrow) return;
    event.preventDefault();
    move(x + arrow[0], y + arrow[1]);
  };
}
