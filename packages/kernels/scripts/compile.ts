// Compiles each file of assembly/ (or only those named) to a WebAssembly module, and embeds it in src/generated/.
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const FLAGS = ["-O3", "--noAssert", "--runtime", "stub", "--enable", "simd", "--use", "abort="];
// All modules work in the arena's one memory, so none may own any of it.
const MEMORY_FLAGS = ["--importMemory", "--noExportMemory", "--maximumMemory", "65536"];

async function compile(name: string): Promise<Uint8Array> {
  const outputs = new Map<string, Uint8Array | string>();
  const files = [`assembly/${name}.ts`, "--baseDir", ROOT, "--outFile", "wasm", "--textFile", "text"];
  const { error, stderr } = await asc.main([...files, ...FLAGS, ...MEMORY_FLAGS], {
    writeFile: (file, contents) => void outputs.set(file, contents),
  });
  if (error) throw new Error(`assembly/${name}.ts does not compile:\n${stderr.toString()}`);
  if (String(outputs.get("text")).includes("(data ")) {
    throw new Error(`assembly/${name}.ts has static data, which would overwrite the arena; avoid arrays and strings`);
  }
  return outputs.get("wasm") as Uint8Array;
}

const sources = readdirSync(join(ROOT, "assembly")).filter((file) => file.endsWith(".ts"));
const names = process.argv.length > 2 ? process.argv.slice(2) : sources.map((file) => basename(file, ".ts"));
mkdirSync(join(ROOT, "src/generated"), { recursive: true });
for (const name of names) {
  const hex = Buffer.from(await compile(name)).toString("hex");
  const source = `// Compiled from assembly/${name}.ts.\nexport const wasm: string = "${hex}";\n`;
  writeFileSync(join(ROOT, `src/generated/${name}.ts`), source);
}
