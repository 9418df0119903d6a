import type { VNode } from "preact";
import { Avatar, Empty, Problem } from "../parts.tsx";
import type { AgentReport, Member, Span } from "../protocol.ts";
import { href, type Route } from "../route.ts";
import { call } from "../socket.ts";
import { now, state } from "../state.ts";
import { compact, duration, moment, nameOf } from "../words.ts";
import { usePolled } from "./polling.ts";
import { requestsIn } from "./spans.ts";
import { Outcome, Timeline } from "./timeline.tsx";

const MAX_REQUESTS = 50;

export function TeamView({ route }: { route: Route }): VNode {
  return (
    <div class="detail wide" key={route.id}>
      {!state.operator ? (
        <Empty icon="team" title="Team is for operators">
          {state.jid} is not among this console's operators.
        </Empty>
      ) : route.id ? (
        <Timeline trace={route.id} />
      ) : (
        <Overview />
      )}
    </div>
  );
}

function Overview(): VNode {
  const { value: members, problem } = usePolled(() => call("team", {}));
  if (!members && !problem) return <Empty icon="spinner" title="Asking the agents…" />;
  const requests = requestsIn((members ?? []).flatMap((member) => ("report" in member ? member.report.spans : [])));
  return (
    <div class="page">
      <Problem text={problem} />
      <section>
        <h2>Agents</h2>
        {members?.length === 0 && <p class="muted">The console has been given no agents.</p>}
        <ul class="members">
          {members?.map((member) => (
            <MemberCard key={member.jid} member={member} />
          ))}
        </ul>
      </section>
      <section>
        <h2>Latest requests</h2>
        {requests.length === 0 ? <p class="muted">None since the agents started.</p> : <Requests requests={requests} />}
      </section>
    </div>
  );
}

function MemberCard({ member }: { member: Member }): VNode {
  const { jid } = member;
  const peer = state.status.peers.find((one) => one.jid === jid);
  const presence = peer?.presence === "online" ? "online" : "offline";
  return (
    <li class="member">
      <header>
        <Avatar jid={jid} />
        <div>
          <h3>{nameOf(jid)}</h3>
          <span class="hint">{jid}</span>
        </div>
        <span class="presence">
          <span class={`dot ${presence}`} />
          {peer?.presence === "unknown" ? "not seen" : presence}
        </span>
      </header>
      {peer?.description && <p>{peer.description}</p>}
      {"report" in member ? (
        <Report report={member.report} />
      ) : (
        <p class="muted">
          {member.code === "forbidden" ? `It does not have ${state.jid} among its operators.` : member.problem}
        </p>
      )}
    </li>
  );
}

function Report({ report: { load, tokens, behaviours, skills } }: { report: AgentReport }): VNode {
  const figures = [
    ["Running", load.running],
    ["Waiting", load.waiting],
    ["Queued", load.queued],
    ["Tokens in", tokens.input],
    ["Tokens out", tokens.output],
  ] as const;
  return (
    <>
      <ul class="tags" aria-label="Behaviours and skills">
        {behaviours.map(({ name, state: standing, waiting }, index) => (
          <li key={index} class="tag">
            {name}
            {standing !== "running" && ` · ${standing}`}
            {waiting > 0 && ` · ${waiting} waiting`}
          </li>
        ))}
        {skills.map((skill) => (
          <li key={skill} class="tag good">
            {skill}
          </li>
        ))}
      </ul>
      <dl class="figures">
        {figures.map(([name, figure]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd class={figure > 0 ? "" : "muted"}>{compact(figure)}</dd>
          </div>
        ))}
      </dl>
    </>
  );
}

function Requests({ requests }: { requests: Span[] }): VNode {
  return (
    <ul class="requests">
      {requests.slice(0, MAX_REQUESTS).map((span) => (
        <li key={span.trace}>
          <a href={href({ view: "team", id: span.trace })}>
            <span class="time">{moment(span.start)}</span>
            <span>
              {span.name} <span class="muted">asked</span> {nameOf(span.agent)}
            </span>
            <span class="took">{duration((span.end ?? now()) - span.start)}</span>
            <Outcome span={span} />
          </a>
        </li>
      ))}
    </ul>
  );
}
