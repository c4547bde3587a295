"use strict";
// The workbench's page. Files are held here, in base64, and sent with every request.

const state = { spec: "", files: {}, view: "law", sample: null, tab: null, edits: {}, keys: new Map(), inputs: new Map(), kept: {}, checking: false, again: false, draft: 0, unsaved: new Set() };
const byId = (id) => document.getElementById(id);

function encode(bytes) {
  let binary = "";
  for (let at = 0; at < bytes.length; at += 32768) binary += String.fromCharCode(...bytes.subarray(at, at + 32768));
  return btoa(binary);
}

const encodeText = (text) => encode(new TextEncoder().encode(text));
const bytesOf = (name) => Uint8Array.from(atob(state.files[name]), (character) => character.charCodeAt(0));

function textOf(name) {
  const bytes = bytesOf(name);
  const encoding = { "255,254": "utf-16le", "254,255": "utf-16be" }[bytes.subarray(0, 2).join()] ?? "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

async function request(path, extra = null) {
  const body = extra && JSON.stringify({ spec: state.spec, files: state.files, view: state.view, sample: state.sample, ...extra });
  try {
    const response = await fetch(path, body ? { method: "POST", headers: { "Content-Type": "application/json" }, body } : {});
    const isFile = response.headers.get("Content-Type") === "application/octet-stream";
    return isFile ? { blob: await response.blob() } : await response.json();
  } catch {
    return { error: "error: the workbench's server does not answer, or the files are too large for it" };
  }
}

function say(id, text) {
  byId(id).textContent = text ?? "";
  byId(id).hidden = !text;
}

// One check runs at a time, and the next takes in all that was typed meanwhile.
async function check() {
  if (state.checking) return void (state.again = true);
  const { edits, draft } = state;
  Object.assign(state, { checking: true, again: false, edits: {} });
  const answer = await request("/api/check", { edits });
  state.checking = false;
  if (draft === state.draft) {
    if (answer.text) state.files[state.spec] = encodeText(answer.text);
    // An edit that could not be read stays pending, so that its error stands until it is mended.
    else if (answer.error) state.edits = { ...edits, ...state.edits };
    if (answer.text && state.tab === state.spec) byId("text").value = answer.text;
    if (answer.rows && !Object.keys(edits).length) showForm(answer.rows);
    if (!state.again) showAnswer(answer);
  }
  if (state.again) check();
}

function showAnswer(answer) {
  say("error", answer.error);
  const report = byId("report");
  report.classList.toggle("stale", Boolean(answer.error));
  for (const button of document.querySelectorAll(".bar button")) button.disabled = Boolean(answer.error);
  if (answer.error) return;
  showViews(answer);
  // The server has escaped every piece of text in this.
  report.innerHTML = answer.html;
  const explain = (product, rule, cell = {}, year = null) => request("/api/explain", { product, rule, year, ...cell });
  mountReport(report, answer.products, explain, state.kept);
}

function showViews({ has_experience, cells = [], sample }) {
  byId("views").hidden = !has_experience;
  for (const button of document.querySelectorAll("[data-view]")) {
    button.setAttribute("aria-pressed", String(button.dataset.view === state.view));
    button.onclick = () => {
      Object.assign(state, { view: button.dataset.view, kept: {} });
      check();
    };
  }
  byId("sample-label").hidden = cells.length < 2;
  byId("sample").replaceChildren(...cells.map((cell) => element("option", {}, `${groupOf(cell)} age ${cell.issue_age}`)));
  byId("sample").selectedIndex = sample ?? -1;
  byId("sample").onchange = ({ target }) => {
    state.sample = cells[target.selectedIndex];
    check();
  };
}

function field(key, text) {
  const choices = state.keys.get(key) ?? [];
  const input = element("input", { name: key, list: `choices-${key}`, spellcheck: "false", autocomplete: "off" });
  input.value = text;
  input.oninput = () => {
    state.edits[key] = input.value;
    state.unsaved.add(state.spec);
    say("notice", null);
    check();
  };
  const list = element("datalist", { id: `choices-${key}` }, ...choices.map((value) => element("option", { value })));
  const asked = state.inputs.get(key);
  input.placeholder = asked?.default ?? "";
  const help = asked?.help ? [element("small", {}, asked.help)] : [];
  return element("label", {}, element("span", {}, asked?.label ?? key.split(".").pop().replaceAll("_", " ")), input, list, ...help);
}

const titleOf = (key) => (state.inputs.has(key) ? `${key}: ${state.inputs.get(key).label}` : key);

function showForm(rows) {
  const groups = new Map([["", []]]);
  for (const { key, text } of rows) {
    const group = key.split(".").slice(0, -1).join(" ");
    groups.set(group, [...(groups.get(group) ?? []), field(key, text)]);
  }
  const parts = [...groups].flatMap(([group, fields]) => [element("h2", {}, group.replaceAll("_", " ") || "product"), ...fields]);
  byId("form").replaceChildren(...parts);
  const absent = [...state.keys.keys()].filter((key) => !rows.some((row) => row.key === key));
  byId("add").replaceChildren(element("option", { value: "" }, "another key"), ...absent.map((key) => element("option", { value: key }, titleOf(key))));
}

function showTab(name) {
  state.tab = name;
  const tabs = [null, ...Object.keys(state.files)].map((each) => {
    const tab = element("button", { "aria-pressed": String(each === name) }, each ?? "Form");
    tab.onclick = () => showTab(each);
    return tab;
  });
  byId("tabs").replaceChildren(...tabs);
  byId("form-pane").hidden = name !== null;
  byId("file-pane").hidden = name === null;
  if (name !== null) byId("text").value = textOf(name);
}

function load(spec, files, notice = null) {
  Object.assign(state, { spec, files, edits: {}, kept: {}, draft: state.draft + 1 });
  say("notice", notice);
  showForm([]);
  showTab(null);
  check();
}

function mayDiscard(names) {
  const lost = names.filter((name) => state.unsaved.has(name));
  if (lost.length && !confirm(`Discard your changes to ${lost.join(" and ")}?`)) return false;
  for (const name of lost) state.unsaved.delete(name);
  return true;
}

async function openFiles(list) {
  const given = {};
  for (const file of [...list]) given[file.name] = encode(new Uint8Array(await file.arrayBuffer()));
  const specs = Object.keys(given).filter((name) => /\.(ya?ml|json)$/i.test(name) && !name.endsWith(".schema.json"));
  if (specs.length > 1) return say("notice", `Give one spec at a time, not ${specs.join(" and ")}.`);
  if (!mayDiscard(Object.keys(specs.length ? state.files : given))) return;
  byId("examples").value = "";
  // Rate files alone join the spec that is open.
  load(specs[0] ?? state.spec, specs.length ? given : { ...state.files, ...given });
}

function save(blob, name) {
  const link = element("a", { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

async function download({ format, ending }) {
  const [, sex, risk_class, band] = state.kept[0]?.choice?.[1].match(/^(\S+) (\S+)(?: band (.*))?$/) ?? [];
  const issue_age = sex && Number(document.querySelector(".pick-age")?.value);
  const answer = await request(`/api/report/${format}`, (state.view === "profit" && state.sample) || { sex, risk_class, band, issue_age });
  if (answer.error) return say("notice", answer.error);
  save(answer.blob, `${state.spec.replace(/\.[^.]*$/, "")}-report.${ending}`);
}

async function correct() {
  const answer = await request("/api/fix", {});
  if (answer.error) return say("notice", answer.error);
  const stillNeeded = ([name]) => answer.needed.some((path) => path.split(/[/\\]/).pop() === name);
  const files = Object.fromEntries(Object.entries({ ...state.files, ...answer.files }).filter(stillNeeded));
  state.unsaved = new Set(Object.keys(files).filter((name) => name in answer.files || state.unsaved.has(name)));
  load(answer.spec, files, `${answer.summary} Save the new files from their tabs.`);
}

async function start() {
  const { examples, keys, inputs } = await request("/api/start");
  state.keys = new Map(keys);
  state.inputs = new Map(Object.entries(inputs));
  const picker = byId("examples");
  picker.append(...examples.map((name) => element("option", {}, name)));
  picker.onchange = async () => {
    if (!mayDiscard(Object.keys(state.files))) return void (picker.value = "");
    const example = await request(`/api/examples/${picker.value}`);
    load(example.spec, example.files);
  };
  byId("open").onchange = (event) => openFiles(event.target.files).then(() => (event.target.value = ""));
  document.ondragover = (event) => event.preventDefault();
  document.ondrop = (event) => {
    event.preventDefault();
    openFiles(event.dataTransfer.files);
  };
  byId("add").onchange = ({ target }) => {
    const added = field(target.value, "");
    added.firstChild.textContent = state.inputs.get(target.value)?.label ?? target.value;
    byId("form").append(added);
    target.selectedOptions[0].remove();
    added.querySelector("input").focus();
  };
  byId("text").oninput = ({ target }) => {
    state.files[state.tab] = encodeText(target.value);
    state.unsaved.add(state.tab);
    Object.assign(state, { edits: {}, draft: state.draft + 1 });
    say("notice", null);
    check();
  };
  byId("save").onclick = () => {
    save(new Blob([bytesOf(state.tab)]), state.tab);
    state.unsaved.delete(state.tab);
  };
  window.onbeforeunload = (event) => void (state.unsaved.size && event.preventDefault());
  byId("fix").onclick = correct;
  for (const button of document.querySelectorAll("[data-format]")) button.onclick = () => download(button.dataset);
  picker.value = "passing/whole-life";
  picker.onchange();
}

start();
