/// <reference types="vite/client" />
import { galleryFamilies } from "@hra/structured";
import type { Answer, Problem } from "./messages.ts";
import markup from "./playground.html?raw";
import { spectrumPlot } from "./plot.ts";
import { Solver } from "./solver.ts";
import { programOf, valueText, verdictOf } from "./wording.ts";

const SECONDS = { ours: 60, conventional: 5 };
/** The table shows this many values from each end. */
const END_ROWS = 3;

type Find = (selector: string) => HTMLElement;

function problemOf(find: Find): Problem {
  const field = (name: string): string => (find(`[name=${name}]`) as HTMLInputElement).value;
  return {
    call: field("call") as Problem["call"],
    family: field("family"),
    order: Number(field("order")),
    text: field("text"),
  };
}

function showFields(find: Find): void {
  const { family } = problemOf(find);
  find(".order").hidden = family === "";
  find(".pasted").hidden = family !== "";
  find(".summary").textContent = galleryFamilies().find(({ name }) => name === family)?.summary ?? "";
}

function showValues(find: Find, ours?: Answer, conventional?: Answer): void {
  const body = find("tbody") as HTMLTableSectionElement;
  body.replaceChildren();
  find(".plot").replaceChildren(
    ours ? spectrumPlot(ours.values, conventional?.values ?? [], find(".plot").clientWidth) : "",
  );
  ours?.values.forEach((_, i, { length }) => {
    if (i >= END_ROWS && i < length - END_ROWS) return;
    const row = body.insertRow();
    const texts = [`${i + 1}`, valueText(ours, i), conventional?.values[i] ? valueText(conventional, i) : ""];
    for (const text of texts) row.insertCell().textContent = text;
  });
}

async function compute(find: Find, ours: Solver, conventional: Solver): Promise<void> {
  const problem = problemOf(find);
  conventional.stop();
  find("[role=alert]").textContent = "";
  find(".result").hidden = false;
  find("#ours").textContent = "working…";
  find("#conventional").textContent = "waiting…";
  find("pre").textContent = programOf(problem);
  find("[type=button]").textContent = "Copy the code";
  showValues(find);
  const mine = await ours.solve(problem);
  if ("error" in mine) {
    find("[role=alert]").textContent = mine.error;
    find(".result").hidden = true;
    return;
  }
  find("#ours").textContent = verdictOf(mine);
  showValues(find, mine);
  const theirs = await conventional.solve(problem);
  find("#conventional").textContent = "error" in theirs ? theirs.error : verdictOf(theirs);
  if (!("error" in theirs)) showValues(find, mine, theirs);
}

async function copyProgram(find: Find): Promise<void> {
  try {
    await navigator.clipboard.writeText(find("pre").textContent ?? "");
    find("[type=button]").textContent = "Copied";
  } catch {
    getSelection()?.selectAllChildren(find("pre"));
    find("[type=button]").textContent = "Selected; copy it with the keyboard";
  }
}

/** Builds the playground inside `root`, and solves its first problem. Returns what stops its workers. */
export function mountPlayground(root: HTMLElement): () => void {
  root.innerHTML = markup;
  const find: Find = (selector) => root.querySelector(selector) as HTMLElement;
  const ours = new Solver(
    () => new Worker(new URL("./hra-worker.ts", import.meta.url), { type: "module" }),
    SECONDS.ours,
  );
  const conventional = new Solver(
    () => new Worker(new URL("./conventional-worker.ts", import.meta.url), { type: "module" }),
    SECONDS.conventional,
  );
  find("[name=family]").append(
    ...galleryFamilies().map(({ name }) => new Option(name)),
    new Option("paste your own", ""),
  );
  find("[name=family]").onchange = (): void => showFields(find);
  find("[type=button]").onclick = (): Promise<void> => copyProgram(find);
  find("form").onsubmit = (event): Promise<void> => {
    event.preventDefault();
    return compute(find, ours, conventional);
  };
  showFields(find);
  void compute(find, ours, conventional);
  return () => {
    ours.stop();
    conventional.stop();
  };
}
