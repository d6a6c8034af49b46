// The reader's values for this page's notebook, kept in the address and sent to the server.
const PREFIX = "p.";
const ADDRESS_EVERY_MS = 350;
const RECONNECT_MS = 2000;

export class Session {
  values = new Map(); // Text by name, the most recently changed last. A file is "id/name".
  profile = "";
  status = "idle"; // Or running, done, refused, failed, cancelled or offline.
  run = null; // What the server said of the newest request that it accepted.
  progress = null;
  refusal = null;
  #number = 0;
  #sent = "";
  #addressed = -Infinity;
  #addressing;

  // `page` is told of the notebook's description, of each result, and of any other change.
  constructor(notebook, page) {
    Object.assign(this, { notebook, page });
    this.#connect();
  }

  text(name) {
    return this.values.get(name) ?? this.#default(name);
  }

  get isChanged() {
    return this.values.size > 0;
  }

  set(name, text, { isDragging = false } = {}) {
    this.#note(name, text);
    // During a drag, each run may finish and be seen. A long one waits for the drag's end.
    const waits = isDragging && (this.status === "running" || this.about.is_long);
    if (waits || this.#isAsked()) this.page.refresh();
    else this.request();
  }

  setProfile(profile) {
    this.profile = profile;
    this.request();
  }

  reset() {
    this.values.clear();
    this.profile = this.about.profile;
    this.request();
  }

  cancel() {
    this.#send({ number: ++this.#number, values: [], profile: this.profile });
    this.status = "cancelled";
    this.page.refresh();
  }

  request() {
    this.#sent = this.#signature();
    this.refusal = this.progress = null;
    this.status = this.isChanged ? "running" : "idle";
    this.#send({ number: ++this.#number, values: [...this.values], profile: this.profile });
    clearTimeout(this.#addressing); // Browsers refuse an address that changes too often.
    const wait = this.#addressed + ADDRESS_EVERY_MS - performance.now();
    if (wait > 0) this.#addressing = setTimeout(() => this.#writeAddress(), wait);
    else this.#writeAddress();
    if (!this.isChanged) {
      this.run = null;
      this.page.clear();
    }
    this.page.refresh();
  }

  address() {
    const url = new URL(location);
    for (const key of [...url.searchParams.keys()]) {
      if (key.startsWith(PREFIX) || key === "profile") url.searchParams.delete(key);
    }
    for (const [name, text] of this.values) url.searchParams.set(PREFIX + name, text);
    if (this.isChanged) url.searchParams.set("profile", this.profile);
    return url;
  }

  // `files` has a file for each of some fields. They make one request, since one may need another.
  async upload(files) {
    const labels = new Map();
    for (const [name, file] of files) {
      const answer = await this.#post("uploads", file, name);
      if (!answer) return;
      labels.set(name, answer.upload);
    }
    for (const [name, label] of labels) this.#note(name, label);
    this.request();
  }

  async loadParameters(file) {
    const answer = await this.#post(`parameters/${this.notebook}`, file, null);
    if (!answer) return;
    for (const name of [...this.values.keys()]) {
      if (!this.#field(name)?.is_file) this.values.delete(name);
    }
    for (const [name, text] of answer.values) this.#note(name, text);
    this.request();
    this.page.remark(answer.remark);
  }

  refuse(field, message) {
    this.refusal = { field, message };
    this.page.refresh();
  }

  async #post(path, file, field) {
    const limit = this.about.upload_limit;
    try {
      if (file.size > limit) throw new Error(`${file.name}: larger than the limit of ${limit / 1e6} MB`);
      const response = await fetch(`/_live/${path}?name=${encodeURIComponent(file.name)}`, {
        method: "POST",
        headers: { "Content-Type": "application/octet-stream", "X-XSRFToken": this.about.xsrf },
        body: file,
      });
      if (!response.ok) throw new Error(await response.text());
      return await response.json();
    } catch (error) {
      this.refuse(field, error instanceof TypeError ? `${file.name}: could not be read and sent` : error.message);
      return null;
    }
  }

  #writeAddress() {
    this.#addressed = performance.now();
    history.replaceState(null, "", this.address());
  }

  #field(name) {
    return this.about.fields.find((field) => field.name === name);
  }

  #default(name) {
    return this.#field(name)?.defaults[this.profile];
  }

  #note(name, text) {
    this.values.delete(name);
    if (text !== this.#default(name)) this.values.set(name, text);
  }

  #signature() {
    return JSON.stringify([this.profile, [...this.values].sort()]);
  }

  #isAsked() {
    const isOnCourse = ["idle", "running", "done"].includes(this.status) && !this.refusal;
    return isOnCourse && this.#signature() === this.#sent;
  }

  #send(message) {
    if (this.socket.readyState === WebSocket.OPEN) this.socket.send(JSON.stringify(message));
    else this.status = "offline";
  }

  #connect() {
    this.socket = new WebSocket(`ws://${location.host}/_live/socket/${this.notebook}`);
    this.socket.onmessage = ({ data }) => this.#receive(JSON.parse(data));
    this.socket.onclose = () => {
      this.status = "offline";
      if (this.about) this.page.refresh();
      setTimeout(() => this.#connect(), RECONNECT_MS);
    };
  }

  #receive(message) {
    if (message.type === "about") return this.#begin(message);
    if (message.number !== this.#number) return;
    if (message.type === "result") return this.page.show(message);
    if (message.type === "started") this.run = message;
    else if (message.type === "progress") this.progress = message;
    else this.#end(message);
    this.page.refresh();
  }

  #begin(about) {
    const isFirst = !this.about;
    this.about = about;
    if (isFirst) {
      const query = new URL(location).searchParams;
      this.profile = about.profiles.includes(query.get("profile")) ? query.get("profile") : about.profile;
      for (const [key, text] of query) {
        if (key.startsWith(PREFIX)) this.#note(key.slice(PREFIX.length), text);
      }
      this.page.start(about);
    }
    this.request();
  }

  #end(message) {
    this.status = message.type;
    if (message.type === "done") this.page.finish(message);
    else if (message.type === "idle") this.page.clear(); // The values, once read, were the book's.
    else this.refusal = { field: message.field, message: message.message };
    if (this.#signature() !== this.#sent && !this.about.is_long) this.request(); // Dragged since.
  }
}
