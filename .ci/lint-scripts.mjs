// Lints and type-checks every script in assets/ that exempt-scripts.txt does not list.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";

const exempt = new Set(readFileSync(".ci/exempt-scripts.txt", "utf8").split(/\r?\n/));
const scripts = readdirSync("assets", { recursive: true, encoding: "utf8" })
  .map((path) => `assets/${path.replaceAll("\\", "/")}`)
  .filter((path) => /\.(m?js|d\.ts)$/.test(path) && !exempt.has(path));
scripts.push(".ci/lint-scripts.mjs");

function run(command, flags, files) {
  const words = [command, flags, ...files].join(" ");
  return spawnSync(words, { shell: true, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });
}

const RULES = "--deny-warnings -D correctness -D eqeqeq -D no-var -D prefer-const -D no-eval";
const linted = run("oxlint", RULES, scripts);
process.stdout.write(linted.stdout);

const TYPES = "--checkJs --strict --noEmit --target es2023 --module esnext --pretty false";
const inBrowser = scripts.filter((path) => path.startsWith("assets/"));
const typed = inBrowser.length ? run("tsc", TYPES, inBrowser) : { status: 0, stdout: "" };
// tsc also reports on the exempt scripts that a new one imports. A report's later lines are indented.
const reports = typed.stdout.split(/^(?=\S)/m).filter(Boolean);
const faults = reports.filter((report) => !exempt.has(report.split("(")[0]));
process.stdout.write(faults.join(""));

const crashed = typed.status !== 0 && !reports.length;
process.exitCode = linted.status !== 0 || faults.length || crashed ? 1 : 0;
