// The choices, the scale and the read-out around the stage. Names are only ever set as text.
const part = (name) => document.getElementById(`turntable-${name}`);
const element = (tag, properties) => Object.assign(document.createElement(tag), properties);

function listSubjects(views) {
  const groups = new Map();
  views.forEach(({ group, subject }, i) => {
    if (!groups.has(group)) groups.set(group, element("optgroup", { label: group }));
    if (views[i - 1]?.group !== group || views[i - 1].subject !== subject) groups.get(group).append(new Option(subject, i));
  });
  part("subject").append(...groups.values());
}

// The field stays the same if the new subject has it.
function listFields(views) {
  const { group, subject } = views[part("subject").value];
  const before = views[part("field").value]?.field;
  const option = (view, i) => new Option(view.field, i, false, view.field === before);
  const own = (view) => view.group === group && view.subject === subject;
  part("field").replaceChildren(...views.flatMap((view, i) => (own(view) ? option(view, i) : [])));
}

async function arraysOf(view) {
  const shift = view.shift && (await unpack(view.shift));
  if (view.values) return { shift, values: await unpack(view.values) };
  const n = shift.length / 3;
  const length = (_, i) => Math.hypot(shift[i], shift[n + i], shift[2 * n + i]) / view.reach;
  return { shift, values: Float64Array.from({ length: n }, length) };
}

function readOut({ view, values }, places, { triangle, nodes, weights }) {
  const at = (field) => nodes.reduce((sum, node, i) => sum + weights[i] * field[node], 0);
  const value = `${view.legend}: ${at(values).toFixed(view.decimals)}`;
  if (!places) return value;
  const side = ["", "face, ", "back, ", "flange"][places.side[triangle]];
  const where = side === "flange" ? side : `${side}r/R ${at(places.r_R).toFixed(2)}, x/c ${at(places.x_c).toFixed(2)}`;
  const singular = !view.shift && nodes.some((node) => places.singular[node]);
  return `${value} at ${where}${singular ? " (singular: near the clamp)" : ""}`;
}

async function start(context) {
  const { views, colours, eyes, ...body } = JSON.parse(part("data").textContent);
  const stage = new Stage(part("canvas"), context, await unpack(body.points), Uint32Array.from(await unpack(body.corners)), colours);
  const places = body.places && {};
  for (const name in body.places) places[name] = await unpack(body.places[name]);
  let shown;

  async function choose() {
    const view = views[part("field").value];
    const { values, shift } = await arraysOf(view);
    if (view !== views[part("field").value]) return; // Another was chosen meanwhile.
    const [low, high] = view.limits;
    shown = { view, values };
    stage.show(values.map((value) => (value - low) / (high - low || 1)), shift, view.marker);
    stage.swing(view.swings && part("swing").checked);
    part("swing").disabled = !view.swings;
    part("note").textContent = view.note;
    part("legend").textContent = view.legend;
    part("ticks").replaceChildren(...view.ticks.map((textContent) => element("span", { textContent })));
    part("read-out").textContent = "";
  }

  part("bands").append(...colours.map((rgb) => element("span", { style: `background: rgb(${rgb})` })));
  part("eyes").append(...eyes.map(([textContent, eye]) => element("button", { textContent, onclick: () => stage.lookFrom(eye) })));
  part("swing").checked = !matchMedia("(prefers-reduced-motion: reduce)").matches;
  part("field").onchange = part("swing").onchange = choose;
  part("subject").onchange = () => {
    listFields(views);
    choose();
  };
  listSubjects(views);
  listFields(views);
  stage.lookFrom(eyes[0][1]);
  await choose();
  part("canvas").onpointermove = part("canvas").onpointerup = (event) => {
    const hit = !event.buttons && stage.under(event);
    part("read-out").textContent = hit ? readOut(shown, places, hit) : "";
  };
  part("canvas").onkeydown = () => void (part("read-out").textContent = "");
  part("panel").hidden = false;
  part("absent").hidden = true;
}

const context = window.DecompressionStream && part("canvas").getContext("webgl2", { antialias: true });
if (context) start(context);
