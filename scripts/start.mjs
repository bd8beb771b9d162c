// npm start -- <arguments of hra>: sets the repository up, then runs the command; without arguments, its demonstration.
import "./setup.mjs";

// npm moved to the repository, but file names are meant from where the user stands.
process.chdir(process.env.INIT_CWD ?? ".");
if (process.argv.length === 2) process.argv.push("demo");
await import(new URL("../apps/cli/dist/hra.js", import.meta.url).href);
