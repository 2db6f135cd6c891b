// The placement as a command. It is the study's own command line with `analyze` for `study`, so every
// option that reads the network or sets the model stays as it was typed.

// These go: they serve the study's other parts or its output, or they would change what is timed.
const DROPPED_WITH_VALUE = new Set([
  "controller", "masters", "candidates", "rank-by", "factors", "center", "radii", "max-controllers", "from",
  "sample", "runs", "length-error", "length-bias", "size-error", "ties", "table", "columns", "format", "out",
]);
const DROPPED_FLAGS = new Set(["keep-flows", "no-figures", "replace", "strict"]);

function shellQuoted(word) {
  return /^[\w.,:\/+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

// `studyLine` is quoted as analyzer/cli/main.c does it, and its words keep their quotes.
function analyzeCommand(studyLine, controllers) {
  const words = studyLine.match(/(?:'[^']*'|\\'|[^ '])+/g).slice(2);
  const operands = words.includes("--") ? words.splice(words.indexOf("--")) : [], kept = [];
  for (let at = 0; at < words.length; at++) {
    const [, name, joinedValue] = words[at].match(/^'?--?([a-z-]+)(=|$)/) ?? [];
    if (DROPPED_WITH_VALUE.has(name)) at += joinedValue ? 0 : 1;
    else if (!DROPPED_FLAGS.has(name)) kept.push(words[at]);
  }
  const placed = controllers.map(name => `--controller${name.startsWith("-") ? "=" : " "}${shellQuoted(name)}`);
  return ["sdnscope analyze", ...kept, ...placed, ...operands].join(" ");
}

function showCommand(studyLine, controllers) {
  part("repeat").hidden = controllers.length === 0;
  part("command").textContent = controllers.length > 0 ? analyzeCommand(studyLine, controllers) : "";
  part("copied").textContent = "";
}

// A page that is served without TLS has no clipboard to write to.
async function copyCommand() {
  try {
    await navigator.clipboard.writeText(part("command").textContent);
    part("copied").textContent = "Copied.";
  } catch {
    getSelection().selectAllChildren(part("command"));
    part("copied").textContent = "It is selected, for you to copy.";
  }
}

