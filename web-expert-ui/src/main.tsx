import { render } from "preact";
import { App } from "./app.tsx";
import { begin } from "./session.ts";
import { applyTheme } from "./theme.ts";
import "./styles/base.css";
import "./styles/shell.css";
import "./styles/inbox.css";
import "./styles/chat.css";
import "./styles/team.css";

applyTheme();
render(<App />, document.getElementById("root") as HTMLElement);
begin();
