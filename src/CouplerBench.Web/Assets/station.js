// The server owns all state. This script shows what it sends, and sends it the keys.

const SILENCE_MS = 6000;

// No scanner pauses this long inside a serial.
const STRAY_MS = 1000;

/** @type {Record<string, [label: string, button: string]>} */
const PROMPTS = {
  nothing: ["Wait", "Enter"],
  serial: ["Serial", "Start"],
  enter: ["When ready", "Press Enter"],
  answer: ["Answer", "Enter"],
  decision: ["When checked", "Measure again"],
};

/** The prompt at which a serial was last sent. */
let scannedAt = "";

/** @param {string} id */
const element = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));

/**
 * @param {string} action
 * @param {string} [text]
 */
async function send(action, text = "") {
  const body = new URLSearchParams({ prompt: element("state").dataset.prompt ?? "", text });
  try {
    const signal = AbortSignal.timeout(SILENCE_MS);
    setLost(!(await fetch(`/station/${action}`, { method: "POST", body, signal })).ok);
  } catch {
    setLost(true);
  }
}

/** @param {boolean} lost */
function setLost(lost) {
  element("lost").hidden = !lost;
  element("panel").hidden = lost;
}

// Once the next unit's scan has begun, the last verdict is not its own, whatever the server is doing.
function hideOldVerdict() {
  const scanning = element("text").value !== "" || element("state").dataset.prompt === scannedAt;
  element("panel").classList.toggle("scanning", scanning);
}

function clearText() {
  element("text").value = "";
  hideOldVerdict();
}

// A key that was touched during one prompt must not become part of the next serial or answer.
function dropStrayText() {
  const stray = element("text").value;
  setTimeout(() => {
    if (element("text").value === stray) {
      clearText();
    }
  }, STRAY_MS);
}

function showControls() {
  const { awaiting = "nothing", testing, retest, setup } = element("state").dataset;
  if (setup !== undefined) {
    location.assign("/");
  }
  hideOldVerdict();
  [element("entry-label").textContent, element("enter").textContent] = PROMPTS[awaiting];
  element("insist").hidden = awaiting !== "decision";
  element("retest").disabled = retest === undefined;
  element("stop").disabled = testing === undefined;
  element("announcement").textContent = element("headline").textContent;
  if (!document.activeElement?.checkVisibility() || document.activeElement === document.body) {
    element("text").focus();
  }
}

// A browser has only six connections to a server, so a tab that is out of sight gives its own up.
function listen() {
  if (document.hidden) {
    element("panel").hidden = true;
    document.addEventListener("visibilitychange", listen, { once: true });
    return;
  }
  const events = new EventSource("/station/events");
  let watchdog = 0;
  const close = () => {
    clearTimeout(watchdog);
    events.close();
    document.removeEventListener("visibilitychange", rest);
  };
  const rest = () => {
    close();
    listen();
  };
  const restart = () => {
    close();
    setLost(true);
    setTimeout(listen, 1000);
  };
  const alive = () => {
    setLost(false);
    clearTimeout(watchdog);
    watchdog = setTimeout(restart, SILENCE_MS);
  };
  watchdog = setTimeout(restart, SILENCE_MS);
  document.addEventListener("visibilitychange", rest);
  events.addEventListener("error", restart);
  events.addEventListener("alive", alive);
  events.addEventListener("message", (event) => {
    const before = element("state").dataset.prompt;
    element("panel").innerHTML = event.data;
    if (element("state").dataset.prompt !== before && element("text").value) {
      dropStrayText();
    }
    alive();
    showControls();
  });
}

function enter() {
  const { awaiting, prompt = "" } = element("state").dataset;
  if (awaiting === "serial" && element("text").value.trim()) {
    scannedAt = prompt;
  }
  send("enter", element("text").value);
  clearText();
  element("text").focus();
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  if (event.repeat && ["Enter", "F2"].includes(event.key)) {
    event.preventDefault();
  } else if (event.key === "Escape") {
    clearText();
    send("stop");
  } else if (event.key === "Tab" && event.target === element("text") && element("text").value) {
    // Some scanners end with Tab.
    event.preventDefault();
    enter();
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
    enter();
  });
  element("text").addEventListener("input", hideOldVerdict);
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
