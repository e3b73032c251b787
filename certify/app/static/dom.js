// Views are plain descriptions, which `patch` makes true. Text only ever becomes a text node, never markup.

/** An element. Keys with a hyphen are attributes, and the others properties. A false child shows nothing. */
export const h = (tag, properties, ...children) => ({tag, properties: properties ?? {}, children: children.flat()});

/** Elements that stay are changed in place, so that focus, typing and scrolling survive a redraw. */
export function patch(parent, views) {
  views.forEach((view, at) => {
    let node = parent.childNodes[at];
    const fits = node && node.view?.tag === view?.tag && node.view?.properties.id === view?.properties?.id;
    if (!fits) {
      const fresh = view?.tag ? document.createElement(view.tag) : new Text();
      node ? node.replaceWith(fresh) : parent.append(fresh);
      node = fresh;
    }
    if (view?.tag) update(node, view);
    else if (node.data !== (view || "")) node.data = view || "";
  });
  while (parent.childNodes.length > views.length) parent.lastChild.remove();
}

function update(node, view) {
  const before = node.view?.properties ?? {};
  patch(node, view.children);
  for (const key of Object.keys({...before, ...view.properties})) {
    const value = view.properties[key] ?? "";
    const current = key === "value" || key === "checked" ? node[key] : before[key];
    if (value === current) continue;
    if (key.includes("-")) value ? node.setAttribute(key, value) : node.removeAttribute(key);
    else if (key !== "open" || value) node[key] = value; // only the user folds a section away
  }
  node.view = view;
}

export const button = (label, onclick, more) => h("button", {type: "button", onclick, ...more}, label);

export const field = (label, control) => h("label", {className: "field"}, h("span", null, label), control);

export const row = (...parts) => h("p", {className: "row"}, ...parts);

/** A user's text, which keeps its own writing direction. */
export const name = text => h("bdi", null, text);

export const hint = (...text) => h("p", {className: "hint"}, ...text);

/** A menu of [value, label] pairs. */
export const menu = (choices, value, choose, more) =>
  h("select", {value, onchange: event => choose(event.target.value), ...more},
    choices.map(([own, label]) => h("option", {value: own}, label)));

export const plainly = names => names.map(own => [own, own]);

export const tick = (label, checked, choose, more) =>
  h("label", {className: "tick"},
    h("input", {type: "checkbox", checked, onchange: event => choose(event.target.checked), ...more}),
    h("span", null, label));

export const section = (id, title, open, ...content) =>
  h("details", {id, open: Boolean(open)}, h("summary", null, title), ...content);

/** With a capital, if it begins with a plain word, and not with a file's name. */
export const capital = text => text.replace(/^[a-z](?=[a-z]*( |$))/, letter => letter.toUpperCase());

/** A place to drop a file, which is also a button to choose one. */
export function dropZone(id, label, take) {
  const ondrop = event => take(...event.dataTransfer.files);
  const onchange = event => {
    take(...event.target.files);
    event.target.value = "";
  };
  return h("label", {className: "drop", ondrop}, h("span", null, label), h("input", {id, type: "file", onchange}));
}

/** Rows as text. A cell is quoted if any delimiter could split it. */
export function delimited(rows, delimiter) {
  const quoted = cell => /[",;|\t\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
  return rows.map(row => `${row.map(quoted).join(delimiter)}\n`).join("");
}
