/** The fields of a web module. The console keeps them in the columns of other kinds of module. */
import { inColumn } from "../fields/storage";
import { blankAs, choice, integer, line, LONG, spacedLine, text } from "../fields/types";
import { defineFields } from "../fields/values";
import { identity, typeField } from "./common-fields";
import { SERVERS } from "./module-classes";
import { commonOfConverted, ownColumn, withServer } from "./converted-fields";

export const WEB = {
    web_data: 30,
    web_proc: 31,
    web_content_data: 32,
    web_content_string: 33,
    web_server_status_code_string: 38,
};

const isLogin = (step: string): boolean => /^http_auth_(user|pass)\s/.test(step);

/** The web form trims each line, drops empty ones and moves a login to the top. The check is then the same. */
function stepsOf(script: string): string {
    const steps = script.split("\n").flatMap((step) => step.trim() || []);
    const tasks = steps.join("\n").split(/^(?=task_begin$)/m);
    const loginFirst = (task: string[]): string[] => [
        ...task.filter(isLogin).sort(),
        ...task.filter((s) => !isLogin(s)),
    ];
    return tasks.flatMap((task) => loginFirst(task.trim().split("\n"))).join("\n");
}

/** The server skips whatever is outside of a task, and would then check nothing. */
function hasTask(script: string): string | undefined {
    return /^\s*task_begin\s*$[^]*^\s*task_end\s*$/m.test(script)
        ? undefined
        : 'has no task, so nothing would be checked; put the steps between the lines "task_begin" and "task_end"';
}

export const webFields = defineFields({
    ...identity,
    type: typeField(
        "What is measured. `web_proc` is up while every step passes, `web_data` is the seconds that they take, the `web_content` types are what `get_content` finds, and the last is the status line of the reply.",
        WEB,
        "web_proc",
    ),
    script: {
        type: { ...text(LONG, hasTask), matches: (expected, actual) => stepsOf(expected) === stepsOf(actual) },
        doc: "The steps, one on each line, from `task_begin` to `task_end`. The lines `http_auth_user` and `http_auth_pass` log in. All of it is secret, since any step may hold a credential.",
        required: true,
        secret: true,
        ...ownColumn(withServer(SERVERS.web, inColumn("plugin_parameter", "text"))),
    },
    httpAuth: {
        type: blankAs("any", choice({ any: 0, ntlm: 1, digest: 2, basic: 3 })),
        doc: "How the script's login is sent.",
        default: "any",
        ...ownColumn(inColumn("tcp_port", "number")),
    },
    userAgent: {
        type: line(LONG),
        doc: "The `User-Agent` of its requests.",
        default: "Pandora FMS / Webcheck",
        ...ownColumn(inColumn("plugin_user", "text")),
    },
    requests: {
        type: integer(),
        doc: "The number of requests that the web console shows. Current servers run the script once.",
        default: 1,
        ...ownColumn(inColumn("plugin_pass", "password")),
    },
    "proxy.url": {
        type: line(255, (url) =>
            /^[^/]*(\/\/)?[^/]*@/.test(url) ? "holds a login; give that as proxy.user and proxy.password" : undefined,
        ),
        doc: "Its address, such as `http://proxy.example.com:3128`.",
        ...ownColumn(inColumn("snmp_oid", "text")),
    },
    "proxy.user": { type: line(LONG), doc: "The user for it.", ...ownColumn(inColumn("tcp_send", "text")) },
    "proxy.password": {
        type: spacedLine(8_000),
        doc: "That user's password.",
        secret: true,
        ...ownColumn(inColumn("tcp_rcv", "text")),
    },
    "proxy.server": {
        type: line(100),
        doc: "The host and port that ask for this login. Only the server's LWP engine uses it.",
        ...ownColumn(inColumn("ip_target", "text")),
    },
    "proxy.realm": {
        type: line(100),
        doc: "The realm of this login. Only the server's LWP engine uses it.",
        ...ownColumn(inColumn("snmp_community", "text")),
    },
    ...commonOfConverted,
});
