// Draws the diagrams that the server has laid out. It has no imports, because standalone pages include it inline.
for (const figure of document.querySelectorAll("[data-picture]")) {
  const { nodes, edges, routes, lanes } = JSON.parse(figure.dataset.picture);
  const holder = figure.firstElementChild, face = getComputedStyle(figure).fontFamily;
  const element = (tag, properties) => Object.assign(document.createElement(tag), properties);
  const xs = [...nodes.flatMap((n) => [n.x - 100, n.x + 100]), ...lanes.flatMap((l) => [l.left, l.right])];
  const ys = [...nodes.flatMap((n) => [n.y - 48, n.y + 48]), ...lanes.flatMap((l) => [l.top, l.bottom])];
  const [left, right, top, bottom] = [Math.min(...xs) - 12, Math.max(...xs) + 12, Math.min(...ys) - 12, Math.max(...ys) + 12];
  const centre = { x: (left + right) / 2, y: (top + bottom) / 2 };

  // Below this scale the labels cannot be read, so the user drags a wide diagram instead.
  const MIN_SCALE = 0.76, MAX_HEIGHT = 2400;
  const scale = Math.max(Math.min(holder.clientWidth / (right - left), 1), MIN_SCALE);
  const height = (bottom - top) * scale;
  holder.style.height = `${Math.min(height, MAX_HEIGHT)}px`;

  const options = {
    physics: false,
    layout: { improvedLayout: false },
    interaction: { dragNodes: false, zoomView: false, hover: true, selectConnectedEdges: false },
    nodes: { shape: "custom" },
    edges: { color: { color: "#6f7c8a", inherit: false }, width: 1.3, font: { size: 12, face, color: "#3d4957", strokeWidth: 5 }, smooth: false },
  };

  const LOOKS = { plain: ["#ffffff", "#9aa5b1", 1], start: ["#e8f1f8", "#1f5f8b", 3], end: ["#ffffff", "#3d4957", 1.5], safety: ["#fbe9e7", "#9c1f1a", 1], short: ["#fdf2d9", "#c58a1a", 1], likely: ["#fffdf6", "#a86b00", 1.5], outside: ["#eef1f4", "#9aa5b1", 1] };
  const WIDTH = 164;

  // Wraps text into lines of [text, font, colour] that fit a box. Chinese and Japanese can break between any characters.
  function fitted(canvas, text, maxLines, font, colour) {
    canvas.font = font;
    const fits = (line) => canvas.measureText(line.trimEnd()).width <= WIDTH - 14, lines = [];
    for (const word of text.slice(0, 300).replace(/\s+/g, " ").match(/[^ \u3000-\u9fff]{1,18} ?|./gu) ?? []) {
      if (lines.length && fits(lines.at(-1) + word)) lines[lines.length - 1] += word;
      else lines.push(word);
    }
    if (lines.length > maxLines) {
      let last = lines[maxLines - 1] + lines[maxLines];
      while (!fits(`${last}…`)) last = last.slice(0, -1);
      lines.splice(maxLines - 1, Infinity, `${last.trimEnd()}…`);
    }
    return lines.map((line) => [line.trimEnd(), font, colour]);
  }

  const box = (node) => ({ ctx: canvas, x, y, state }) => {
    const lines = (node.lines ??= [
      ...fitted(canvas, node.text, node.verdict ? 3 : 4, `14px ${face}`, "#1c2530"),
      ...fitted(canvas, node.note, 1, `12px ${face}`, "#5a6674"),
      ...fitted(canvas, node.verdict, 1, `700 12px ${face}`, "#1c2530"),
    ]);
    const height = lines.length * 15 + 11, [fillStyle, border, lineWidth] = LOOKS[node.look];
    const drawNode = () => {
      Object.assign(canvas, { fillStyle, strokeStyle: state.hover ? "#1f5f8b" : border, lineWidth, textAlign: "center", textBaseline: "middle" });
      canvas.beginPath();
      canvas.roundRect(x - WIDTH / 2, y - height / 2, WIDTH, height, 5);
      canvas.fill();
      canvas.setLineDash(node.look === "likely" ? [5, 4] : []);
      canvas.stroke();
      canvas.setLineDash([]);
      lines.forEach(([text, font, fillStyle], index) => Object.assign(canvas, { font, fillStyle }).fillText(text, x, y - height / 2 + 14 + index * 15, WIDTH - 8));
    };
    return { drawNode, nodeDimensions: { width: WIDTH, height } };
  };

  // Draws an arrow along its route. vis-network would draw it from centre to centre, behind other boxes.
  function arrow(canvas, { points, dashes, label }) {
    const [x, y] = points.at(-1), path = [...points.slice(0, -1), [x - 7, y]];
    Object.assign(canvas, { strokeStyle: dashes ? "#a86b00" : "#6f7c8a", fillStyle: "#5a6674", lineWidth: dashes ? 2 : 1.3, font: `12px ${face}`, textAlign: "left", textBaseline: "bottom" });
    canvas.setLineDash(dashes ? [6, 5] : []);
    canvas.beginPath();
    canvas.moveTo(...path[0]);
    path.slice(1).forEach(([toX, toY], index) => {
      const [fromX, fromY] = path[index], pull = fromY === toY ? 0 : Math.max((toX - fromX) * 0.75, 22);
      const out = fromX > toX - 8 && index > 0 ? -pull : pull, into = toX === fromX && index === 0 ? -pull : pull;
      canvas.bezierCurveTo(fromX + out, fromY, toX - into, toY, toX, toY);
    });
    canvas.stroke();
    canvas.setLineDash([]);
    canvas.fill(new Path2D(`M${x} ${y}l-8 -4v8z`));
    if (label) canvas.fillText(label, path[0][0] + 3, path[0][1] - 2);
  }

  function draw(container) {
    const titled = nodes.map((node) => ({ id: node.id, x: node.x, y: node.y, ctxRenderer: box(node), title: element("div", { textContent: [node.text, node.note, node.verdict].join("\n").trim() }) }));
    const network = new vis.Network(container, { nodes: titled, edges }, options);
    network.on("beforeDrawing", (canvas) => {
      for (const lane of lanes) {
        const frame = [lane.left, lane.top, lane.right - lane.left, lane.bottom - lane.top];
        Object.assign(canvas, { fillStyle: lane.dashed ? "#fbfcfd" : "#f3f5f8", strokeStyle: "#1f5f8b", lineWidth: 1.5 });
        canvas.fillRect(...frame);
        canvas.setLineDash([8, 5]);
        if (lane.dashed) canvas.strokeRect(...frame);
        canvas.setLineDash([]);
        Object.assign(canvas, { fillStyle: "#4a5664", font: `600 14px ${face}`, textAlign: "left", textBaseline: "top" });
        canvas.fillText(lane.label, Math.max(lane.left, network.DOMtoCanvas({ x: 0, y: 0 }).x) + 10, lane.top + 7);
      }
      for (const route of routes) arrow(canvas, route);
    });
    return network;
  }

  const network = draw(holder);
  const start = nodes.find((node) => node.look === "start") ?? centre;
  const near = (middle, wanted, size, seen) => middle + Math.max(-1, Math.min(1, (wanted - middle) / (Math.max(size - seen / scale, 0.01) / 2))) * Math.max(size - seen / scale, 0) / 2;
  const home = () => network.moveTo({ scale, position: { x: near(centre.x, right, right - left, holder.clientWidth), y: near(centre.y, start.y, bottom - top, holder.clientHeight) } });
  network.once("afterDrawing", home);
  network.on("resize", home);
  if (location.protocol !== "file:") {
    network.on("click", (event) => event.nodes.length && location.assign(nodes.find((node) => node.id === event.nodes[0]).href));
    network.on("hoverNode", () => (holder.style.cursor = "pointer"));
    network.on("blurNode", () => (holder.style.cursor = ""));
  }

  const menu = figure.appendChild(element("menu"));
  const zoom = (factor) => () => network.moveTo({ scale: network.getScale() * factor });
  const whole = () => network.moveTo({ position: centre, scale: Math.min(holder.clientWidth / (right - left), holder.clientHeight / (bottom - top), 1) });
  for (const [textContent, ariaLabel, onclick] of [["+", "Zoom in", zoom(1.25)], ["−", "Zoom out", zoom(0.8)], ["Fit", "Show the whole diagram", whole]]) {
    menu.append(element("button", { textContent, ariaLabel, onclick, className: "small" }));
  }
  if ((right - left) * scale > holder.clientWidth + 1 || height > MAX_HEIGHT) {
    figure.append(element("figcaption", { className: "callout", textContent: "Part of the diagram is out of view. Drag it, or click Fit." }));
  }

  // For printing, draw the whole diagram again as an image.
  const printed = figure.appendChild(element("img", { alt: "" }));
  const stage = document.body.appendChild(element("div")), sharp = Math.min(1.5, 3600 / Math.max(right - left, bottom - top));
  stage.style.cssText = `position:fixed;left:-9999px;width:${(right - left) * sharp}px;height:${(bottom - top) * sharp}px`;
  const copy = draw(stage);
  copy.once("afterDrawing", () => setTimeout(() => {
    copy.moveTo({ position: centre, scale: sharp });
    copy.redraw();
    printed.src = stage.querySelector("canvas").toDataURL();
    copy.destroy();
    stage.remove();
  }));
  figure.network = network;
}
