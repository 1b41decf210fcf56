// The server owns all state. This script shows what it sends, and sends it the keys.

const SILENCE_MS = 6000;

// No scanner pauses this long inside a serial.
const STRAY_MS = 1000;
// A scanner that ends with two line breaks sends the second within this time.
const ECHO_MS = 250;

const CONFIRMATION = /^(|next|ok|y|yes)$/i;

/** @type {Record<string, string>} */
const KEY_BUTTONS = { F2: "retest", F4: "remedy", F8: "reprint" };

/** @type {Record<string, [label: string, button: string]>} */
const PROMPTS = {
  nothing: ["Wait", "Enter"],
  serial: ["Serial", "Start"],
  enter: ["When ready", "Press Enter"],
  answer: ["Answer", "Enter"],
  decision: ["When checked", "Measure again"],
  adjustment: ["When done", "Press Enter"],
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
    const response = await fetch(`/station/${action}`, { method: "POST", body, signal });
    setLost(!response.ok);
    noteScan(text, response.ok);
    reloadIfSessionChanged(response);
  } catch {
    setLost(true);
    noteScan(text, false);
  }
}

/**
 * A scan that did not arrive is named until it has been made again, even across a reload.
 * @param {string} text
 * @param {boolean} arrived
 */
function noteScan(text, arrived) {
  const scan = text.trim();
  /** @type {string[]} */
  const before = JSON.parse(sessionStorage.getItem("unsent") ?? "[]");
  const unsent = before.filter((each) => each.toLowerCase() !== scan.toLowerCase());
  if (!arrived && !CONFIRMATION.test(scan)) {
    unsent.push(scan);
  }
  sessionStorage.setItem("unsent", JSON.stringify(unsent));
  element("unsent").hidden = unsent.length === 0;
  element("unsent").textContent =
    `The station did not answer the scan of ${unsent.map((each) => `"${each}"`).join(", ")}, so it was NOT tested. ` +
    "Scan it again, or press Esc.";
}

/** @param {Response} response */
function reloadIfSessionChanged(response) {
  if ([205, 401, 403].includes(response.status)) {
    location.assign("/");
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
  const { awaiting = "nothing", testing, retest, insist, earlier, choice, setup } = element("state").dataset;
  if (setup !== undefined) {
    location.assign("/");
  }
  hideOldVerdict();
  [element("entry-label").textContent, element("enter").textContent] = PROMPTS[awaiting];
  element("insist").hidden = insist === undefined;
  element("earlier").hidden = earlier === undefined;
  element("yes").hidden = element("no").hidden = choice === undefined;
  element("reprint")?.toggleAttribute("hidden", awaiting === "decision" || choice !== undefined);
  element("retest").hidden = awaiting === "decision" || choice !== undefined;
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
    fetch("/api/station").then(reloadIfSessionChanged, () => {});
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
  if (awaiting === "serial" && !CONFIRMATION.test(element("text").value.trim())) {
    scannedAt = prompt;
  }
  send("enter", element("text").value);
  clearText();
  element("text").focus();
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  if (event.repeat && ["Enter", "PageDown", ...Object.keys(KEY_BUTTONS)].includes(event.key)) {
    event.preventDefault();
  } else if (event.key === "Escape") {
    clearText();
    sessionStorage.removeItem("unsent");
    send("stop");
  } else if (event.key === "Tab" && event.target === element("text") && element("text").value) {
    // Some scanners end with Tab.
    event.preventDefault();
    enter();
  } else if (event.key === "PageDown") {
    // Foot switches send this, or Enter.
    event.preventDefault();
    enter();
  } else if (event.key in KEY_BUTTONS) {
    event.preventDefault();
    element(KEY_BUTTONS[event.key])?.click();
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
  document.addEventListener("click", (event) => {
    const button = /** @type {HTMLElement} */ (event.target).closest("button");
    if (button?.dataset.send) {
      send(button.dataset.send, button.dataset.text);
      element("text").focus();
    }
  });
  document.addEventListener("keydown", onKey);
  noteScan("", true);
  showControls();
  listen();
}

// Enter after the sequence or a scanned name leads on to the next field, so that no shift starts without its lot.
function startSetup() {
  const fields = [...document.querySelectorAll(".setup :is(select, input)")].map((field) => /** @type {HTMLInputElement} */ (field));
  let movedAt = 0;
  for (const [index, field] of fields.entries()) {
    field.addEventListener("keydown", (event) => {
      if (event.key === "Enter" && ["sequence", "operator"].includes(field.name)) {
        event.preventDefault();
        fields[index + 1].focus();
        fields[index + 1].select();
        movedAt = field.value ? event.timeStamp : 0;
      } else if (event.key === "Enter" && !field.value && event.timeStamp - movedAt < ECHO_MS) {
        event.preventDefault();
      }
    });
  }
  // A family's row belongs to the sequence that it was chosen with.
  fields[0].addEventListener("change", () => (fields[fields.length - 1].value = ""));
}

if (element("entry")) {
  startStation();
} else {
  startSetup();
}
