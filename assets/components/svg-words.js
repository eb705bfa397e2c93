// Converts text that the browser has laid out as HTML into plain SVG text, which any viewer shows.

export const SVG = "http://www.w3.org/2000/svg";

/**
 * @param {Element} parent
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 */
export function addShape(parent, tag, attributes) {
  const shape = parent.appendChild(document.createElementNS(SVG, tag));
  for (const [name, value] of Object.entries(attributes)) {
    shape.setAttribute(name, String(typeof value === "number" ? Number(value.toFixed(1)) : value));
  }
  return shape;
}

/**
 * The pieces of a text node, one for each line that it is on.
 * @param {Text} node
 */
function piecesOf(node) {
  /** @type {{text: string, left: number, right: number, top: number}[]} */
  const pieces = [];
  const range = document.createRange();
  let at = 0;
  for (const letter of node.data) {
    range.setStart(node, at);
    range.setEnd(node, (at += letter.length));
    const box = [...range.getClientRects()].find((each) => each.width);
    const last = pieces.at(-1);
    if (last && (!box || Math.abs(box.top - last.top) < 2)) {
      last.text += letter;
      last.right = Math.max(last.right, box?.right ?? last.right);
    } else if (box) {
      pieces.push({ text: letter, left: box.left, right: box.right, top: box.top });
    }
  }
  return pieces;
}

/**
 * Copies the text of `source` into `image`. Adjacent pieces of a line share one `text` element, so
 * that they stay adjacent in another font.
 * @param {HTMLElement} source
 * @param {Element} image
 */
export function copyWords(source, image) {
  const origin = source.getBoundingClientRect();
  const ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));
  const walker = document.createTreeWalker(source, NodeFilter.SHOW_TEXT);
  /** @type {{text: Element, right: number, y: number} | null} */
  let line = null;
  while (walker.nextNode()) {
    const node = /** @type {Text} */ (walker.currentNode);
    const { color, fontFamily, fontSize, fontStyle, fontWeight } = getComputedStyle(node.parentElement ?? source);
    ruler.font = `${fontStyle} ${fontWeight} ${fontSize} ${fontFamily}`;
    const ascent = ruler.measureText("x").fontBoundingBoxAscent;
    const look = { fill: color, "font-size": fontSize, "font-style": fontStyle, "font-weight": fontWeight };
    for (const { text, left, right, top } of piecesOf(node)) {
      const y = top + ascent - origin.top;
      if (!line || Math.abs(line.y - y) > 2 || Math.abs(line.right - left) > 1) {
        const start = { x: left - origin.left, y, style: "white-space: pre" };
        line = { text: addShape(image, "text", start), right, y };
      }
      line.right = right;
      addShape(line.text, "tspan", look).textContent = text;
    }
  }
  for (const divisor of source.querySelectorAll(".mcf-fraction > :last-child")) {
    const { left, top, width } = divisor.getBoundingClientRect();
    const fill = getComputedStyle(divisor).color;
    addShape(image, "rect", { x: left - origin.left, y: top - origin.top, width, height: 1, fill });
  }
}
