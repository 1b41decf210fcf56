// Conveniences for forms that also work without them.

/** @param {HTMLFormElement} form */
function answerWhileTyping(form) {
  let latest = 0;
  const file = /** @type {HTMLInputElement} */ (form.querySelector("input[type=file]"));

  // A page that is loaded anew would forget the file.
  form.addEventListener("submit", (event) => file.files?.length && event.preventDefault());
  form.addEventListener("input", async () => {
    const asked = ++latest;
    const body = new FormData(form);
    const typed = [...body].filter(([name]) => name !== file.name);
    const query = new URLSearchParams(typed.map(([name, value]) => [name, String(value)]));
    const request = file.files?.length ? { method: "POST", body } : {};
    const answer = /** @type {HTMLElement} */ (document.getElementById("answer"));
    const html = await fetch(`/calculator/answer?${query}`, request).then(
      (response) => response.text(),
      () => '<p class="bad">No connection to the station.</p>',
    );
    if (asked === latest) {
      answer.innerHTML = html;
      history.replaceState(null, "", `?${query}`);
    }
  });
}

/** @param {HTMLElement} target */
function acceptDrops(target) {
  const input = /** @type {HTMLInputElement} */ (target.querySelector("input[name=files]"));
  document.addEventListener("dragover", (event) => {
    event.preventDefault();
    target.classList.add("ready");
  });
  document.addEventListener("dragleave", () => target.classList.remove("ready"));
  document.addEventListener("drop", (event) => {
    target.classList.remove("ready");
    if (event.dataTransfer?.files.length && !(event.target instanceof HTMLInputElement && event.target.type === "file")) {
      event.preventDefault();
      input.files = event.dataTransfer.files;
      if (input.form?.id === "calculator") {
        input.dispatchEvent(new Event("input", { bubbles: true }));
      } else {
        input.form?.submit();
      }
    }
  });
}

const calculator = document.getElementById("calculator");
if (calculator instanceof HTMLFormElement) {
  answerWhileTyping(calculator);
}

// The next scan replaces the last.
const serial = document.querySelector("input[autofocus]");
if (serial instanceof HTMLInputElement) {
  serial.select();
}

const drop = document.getElementById("drop");
if (drop) {
  acceptDrops(drop);
}

document.getElementById("tick-all")?.addEventListener("click", () => {
  for (const box of document.querySelectorAll(".drafts input")) {
    /** @type {HTMLInputElement} */ (box).checked = true;
  }
});
