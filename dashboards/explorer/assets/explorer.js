// Shows the panels that the server renders, and tells Dash's stores what is typed and clicked in them.
(() => {
  const element = (id) => document.getElementById(id);
  const field = (key) => element("study").elements[key];
  // These hold what the user is typing or has unfolded, so they are patched and not replaced.
  const PATCHED = ["form", "progress", "estimates", "axes", "summary", "detail"];
  const MILLISECONDS_BEFORE_PLOTS = 60;
  let drawing;
  let events = 0;
  let job = null;
  let searchNext = false;

  function send(store, data) {
    // The count makes a second click on one button a new event.
    window.dash_clientside.set_props(store, { data: { ...data, count: ++events } });
  }

  function formState() {
    const form = element("study");
    return { identity: form.dataset.identity, texts: Object.fromEntries(new FormData(form)) };
  }

  function sendForm(store, value = "") {
    if (store !== "typed") send("typed", formState());
    send(store, { ...formState(), value });
  }

  function patch(old, fresh) {
    const nodes = [...fresh.childNodes];
    nodes.forEach((node, k) => {
      const mine = old.childNodes[k];
      if (!mine) old.append(node);
      else if (mine.nodeName !== node.nodeName || mine.dataset?.identity !== node.dataset?.identity) {
        mine.replaceWith(node);
      } else if (node.nodeType !== Node.ELEMENT_NODE) mine.nodeValue = node.nodeValue;
      else if (!mine.isEqualNode(node)) patchElement(mine, node);
    });
    while (old.childNodes.length > nodes.length) old.lastChild.remove();
  }

  function patchElement(mine, node) {
    const { value, checked } = node;
    const typing = mine === document.activeElement && mine.type === "text" && mine.name === node.name;
    const typed = mine.value;
    const ticked = mine.defaultChecked !== node.defaultChecked;
    for (const name of mine.getAttributeNames()) {
      if (!node.hasAttribute(name) && name !== "open") mine.removeAttribute(name);
    }
    for (const { name, value } of node.attributes) {
      if (mine.getAttribute(name) !== value) mine.setAttribute(name, value);
    }
    patch(mine, node);
    if (mine.type === "checkbox") mine.checked = ticked ? checked : mine.checked;
    else if (mine.matches("select, input") && mine.value !== (typing ? typed : value)) mine.value = value;
  }

  function fill(html, id) {
    const panel = element(id);
    if (!panel || typeof html !== "string") return;
    const fresh = document.createElement("template");
    fresh.innerHTML = html;
    const earlier = element("study");
    if (PATCHED.includes(id)) patch(panel, fresh.content);
    else panel.replaceChildren(fresh.content);
    if (id === "table" && html && !panel.open) {
      markPicked();
      panel.showModal();
    }
    if (id === "form" && element("study") !== earlier) studyOpened();
    if (id === "gallery" && !sessionStorage.getItem("opened")?.startsWith("{")) {
      setTimeout(() => panel.querySelector("[value=start]")?.click());
    }
  }

  function studyOpened() {
    document.body.classList.remove("browsing");
    if (searchNext) search();
    else window.scrollTo(0, 0);
    searchNext = false;
  }

  function search() {
    element("notice").replaceChildren();
    sendForm("search");
  }

  const listed = (box) => box.value.split(";").map((item) => item.trim()).filter(Boolean);

  function markPicked() {
    for (const button of element("table").querySelectorAll("[data-several]")) {
      button.ariaPressed = listed(field(button.dataset.key)).includes(button.value);
    }
  }

  async function upload(input) {
    const [file] = input.files;
    // One byte beyond the limit is enough for the server to refuse a larger file by name.
    const bytes = new Uint8Array(await file.slice(0, Number(input.dataset.most) + 1).arrayBuffer());
    input.value = "";
    element("notice").replaceChildren();
    searchNext = false;
    send("open", { name: file.name, content: btoa(Array.from(bytes, (b) => String.fromCharCode(b)).join("")) });
  }

  const stop = () => job && navigator.sendBeacon("stop", job);
  const actions = {
    browse: () => document.body.classList.toggle("browsing"),
    dismiss: () => {},
    upload: () => element("upload").click(),
    open: ({ value }) => {
      searchNext = value.startsWith("remedy:");
      if (searchNext) send("typed", formState());
      send("open", { value });
    },
    rows: ({ value }) => sendForm("typed", value),
    save: () => sendForm("save"),
    lookup: ({ value }) => sendForm("lookup", value),
    close: () => element("table").close(),
    enter: ({ value, dataset }) => {
      const box = field(dataset.key);
      const others = listed(box).filter((item) => item !== value && !item.includes(".."));
      if (!("several" in dataset)) element("table").close();
      box.value = "several" in dataset ? [...others, ...(listed(box).includes(value) ? [] : [value])].join("; ") : value;
      markPicked();
      sendForm("typed");
    },
    cancel: stop,
    tab: ({ value }) => send("gesture", { tab: value }),
    select: ({ value }) => send("gesture", { number: Number(value), changes: {} }),
    undo: () => send("gesture", { changes: {} }),
    lock: () => {
      for (const lock of document.querySelectorAll("[data-lock]")) {
        const box = field(`choices.${lock.dataset.lock}`);
        if (box && (lock.checked || lock.defaultChecked)) box.value = lock.checked ? lock.value : "";
      }
      search();
    },
    pin: ({ value }) => send("pin", { value }),
    download: ({ value }) => send("download", { value }),
    print: () => window.print(),
  };

  document.addEventListener("click", (event) => {
    const button = event.target.closest("[data-action]");
    if (event.target === element("table")) element("table").close();
    if (!button) return;
    element("notice").replaceChildren();
    actions[button.dataset.action](button);
  });

  document.addEventListener("change", ({ target }) => {
    if (target.id === "upload") upload(target);
    else if (target.id === "picker") actions.select(target);
    else if (target.dataset.choice) send("gesture", { change: { [target.dataset.choice]: target.value } });
    else if (target.form?.id === "plot") send("plotted", Object.fromEntries(new FormData(target.form)));
    else if (target.form?.id === "study") sendForm("typed");
  });

  document.addEventListener("input", ({ target }) => {
    if (target.id !== "filter") return;
    for (const row of element("table").querySelectorAll("tbody tr")) {
      row.hidden = !row.cells[0].textContent.toLowerCase().includes(target.value.toLowerCase());
    }
  });

  document.addEventListener("submit", (event) => {
    event.preventDefault();
    if (event.target.id === "study") search();
  });

  window.addEventListener("pagehide", stop);

  // Dash reports a server that has gone only in the console, which would leave the page mute.
  const plainFetch = window.fetch;
  window.fetch = (...request) =>
    plainFetch(...request).catch((error) => {
      element("notice").textContent = "The explorer does not answer. Start it again with: sizewright serve";
      throw error;
    });

  function select(gesture, click, run, selection) {
    const causes = window.dash_clientside.callback_context.triggered.map(({ prop_id }) => prop_id);
    if (causes.includes("front.clickData")) {
      const number = click?.points[0].customdata;
      if (number === undefined) return window.dash_clientside.no_update;
      // Otherwise a second click on the same point would be no change to Dash.
      setTimeout(() => window.dash_clientside.set_props("front", { clickData: null }));
      return { ...selection, number, changes: {} };
    }
    if (!causes.includes("gesture.data")) return { tab: run ? selection?.tab : undefined };
    const { change, ...rest } = gesture;
    return { ...selection, changes: { ...selection?.changes, ...change }, ...rest };
  }

  // Plots are slow to draw, so they wait until the tables have been painted.
  function draw(plots) {
    clearTimeout(drawing);
    drawing = setTimeout(() => {
      for (const [id, properties] of Object.entries(plots ?? {})) window.dash_clientside.set_props(id, properties);
    }, MILLISECONDS_BEFORE_PLOTS);
  }

  function watch(token) {
    job = token;
    if (token) document.querySelector("main").scrollIntoView({ block: "start", behavior: "smooth" });
  }

  window.dash_clientside = { ...window.dash_clientside, explorer: { draw, fill, select, watch } };
})();
