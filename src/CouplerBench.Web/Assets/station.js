// The server owns all state. This script shows what it sends, and sends it the keys.

const SILENCE_MS = 6000;

/** @type {Record<string, [label: string, button: string]>} */
const PROMPTS = {
  nothing: ["Wait", "Enter"],
  serial: ["Serial", "Start"],
  enter: ["When ready", "Press Enter"],
  answer: ["Answer", "Enter"],
  decision: ["When checked", "Measure again"],
};

/** @param {string} id */
const element = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));

/**
 * @param {string} action
 * @param {string} [text]
 */
async function send(action, text = "") {
  const body = new URLSearchParams({ prompt: element("state").dataset.prompt ?? "", text });
  try {
    setLost(!(await fetch(`/station/${action}`, { method: "POST", body })).ok);
  } catch {
    setLost(true);
  }
}

/** @param {boolean} lost */
function setLost(lost) {
  element("lost").hidden = !lost;
  element("panel").hidden = lost;
}

function showControls() {
  const { awaiting = "nothing", testing, retest } = element("state").dataset;
  [element("entry-label").textContent, element("enter").textContent] = PROMPTS[awaiting];
  element("insist").hidden = awaiting !== "decision";
  element("retest").hidden = retest === undefined;
  element("stop").hidden = testing === undefined;
  element("announcement").textContent = element("headline").textContent;
  if (!document.activeElement?.checkVisibility() || document.activeElement === document.body) {
    element("text").focus();
  }
}

function listen() {
  const events = new EventSource("/station/events");
  let watchdog = 0;
  const restart = () => {
    clearTimeout(watchdog);
    events.close();
    setLost(true);
    setTimeout(listen, 1000);
  };
  const alive = () => {
    setLost(false);
    clearTimeout(watchdog);
    watchdog = setTimeout(restart, SILENCE_MS);
  };
  watchdog = setTimeout(restart, SILENCE_MS);
  events.addEventListener("error", restart);
  events.addEventListener("alive", alive);
  events.addEventListener("message", (event) => {
    element("panel").innerHTML = event.data;
    alive();
    showControls();
  });
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  if (event.repeat && ["Enter", "F2"].includes(event.key)) {
    event.preventDefault();
  } else if (event.key === "Escape") {
    send("stop");
  } else if (event.key === "F2") {
    send("retest");
  } else if (event.key.length === 1 && event.key !== " " && !event.ctrlKey && !event.metaKey) {
    // Wherever the focus has strayed, a scan lands in the box.
    element("text").focus();
  }
}

function startStation() {
  element("entry").addEventListener("submit", (event) => {
    event.preventDefault();
    send("enter", element("text").value);
    element("text").value = "";
    element("text").focus();
  });
  for (const [id, action, text] of [["insist", "enter", "insist"], ["retest", "retest"], ["stop", "stop"]]) {
    element(id).addEventListener("click", () => {
      send(action, text);
      element("text").focus();
    });
  }
  document.addEventListener("keydown", onKey);
  showControls();
  listen();
}

function startSetup() {
  // Enter on a list does not submit its form by itself.
  document.querySelector("select")?.addEventListener("keydown", (event) => {
    if (event.key === "Enter") {
      event.preventDefault();
      document.querySelector("input")?.focus();
    }
  });
}

if (element("entry")) {
  startStation();
} else {
  startSetup();
}
