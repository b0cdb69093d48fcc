/** The console under test behind a recording proxy, with helpers that put rows straight into its database. */
import { encode } from "../../src/sandbox/wire/text";
import type { Database, Row, Values } from "./database";
import { Proxy } from "./proxy";
import { sweep, type TargetWithDatabase, useTarget } from "./target";

/** Text as the console stores it. This is the sandbox's encoder, which shares no code with the client's. */
export const stored = (text: string) => encode(`x${text}`).slice(1);

let counter = 0;

export class World {
    proxy!: Proxy;
    /** Whether runs have the setting `extension` on, unless they say otherwise. */
    extension = false;

    constructor(readonly target: TargetWithDatabase) {}

    get db(): Database {
        return this.target.db;
    }

    get env() {
        return {
            PANDORA_URL: this.proxy.url,
            PANDORA_TOKEN: this.target.token,
            PANDORA_EXTENSION: String(this.extension),
        };
    }

    /** A name that nothing else has, and that the sweep finds. */
    name(label = "x"): string {
        return `${this.target.prefix}-${label}${++counter}n`;
    }

    async row(table: string, where: Values): Promise<Row | undefined> {
        return (await this.db.select(table, where))[0];
    }

    group(values: Values = {}): Promise<string> {
        return this.db.insert("tgrupo", { nombre: this.name("group"), icon: "web@groups.svg", ...values });
    }

    async agent(values: Values = {}): Promise<string> {
        const nombre = values.nombre ?? this.name("agent");
        const id_grupo = values.id_grupo ?? (await this.group());
        const row = { nombre, alias: nombre, id_grupo, id_os: 1, intervalo: 300, server_name: await this.server() };
        return this.db.insert("tagente", { ...row, ...values });
    }

    async server(): Promise<string> {
        return (await this.row("tserver", { master: 1 }))!.name!;
    }

    async module(id_agente: string, values: Values = {}): Promise<string> {
        const row = { id_agente, nombre: this.name("module"), id_modulo: 1, id_tipo_modulo: 1, module_interval: 300 };
        const id = await this.db.insert("tagente_modulo", { ...row, ...values });
        await this.db.insert("tagente_estado", { id_agente, id_agente_modulo: id, datos: "" });
        return id;
    }

    template(values: Values = {}): Promise<string> {
        return this.db.insert("talert_templates", { name: this.name("template"), type: "critical", ...values });
    }

    tag(): Promise<string> {
        return this.db.insert("ttag", { name: this.name("tag") });
    }

    /** A plugin with the fields 1 (no default), 2 (`53`) and 3 (hidden). */
    plugin(name = this.name("plugin")): Promise<string> {
        const field = (n: number, desc: string, value = "", hide = "") => [
            n,
            { macro: `_field${n}_`, desc, help: "", value, hide },
        ];
        const macros = JSON.stringify(
            Object.fromEntries([field(1, "Host"), field(2, "Port", "53"), field(3, "Word", "", "1")]),
        );
        return this.db.insert("tplugin", { name, execute: "/bin/true", macros });
    }

    /** An account with a token, and with every right on the given groups, or an administrator if there are none. */
    async account(
        groupIds?: string[],
        rights: Values = {},
    ): Promise<{ login: string; token: string; profileId: string }> {
        const [login, token] = [this.name("user"), this.name("token")];
        const { password } = (await this.row("tusuario", { is_admin: 1 }))!;
        await this.db.insert("tusuario", {
            id_user: login,
            api_token: token,
            password: password!,
            is_admin: groupIds ? 0 : 1,
        });
        const flags =
            "agent_view agent_edit agent_disable alert_edit alert_management user_management pandora_management";
        const all = Object.fromEntries(flags.split(" ").map((flag) => [flag, 1]));
        const profileId = await this.db.insert("tperfil", { name: this.name("profile"), ...all, ...rights });
        for (const id_grupo of groupIds ?? []) {
            await this.db.insert("tusuario_perfil", { id_usuario: login, id_perfil: profileId, id_grupo });
        }
        return { login, token, profileId };
    }
}

/** Skips a suite on a real console that lacks the extension, and says so. */
export async function needExtension(suite: Mocha.Context, { target }: Pick<World, "target">): Promise<void> {
    if (target.sandbox) return;
    const form = { op: "get", op2: "extension", ext_name: "pulumi_pandorafms", ext_function: "pulumi_hello" };
    const reply = await fetch(`${target.url}/include/api.php`, {
        method: "POST",
        headers: { authorization: `Bearer ${target.token}` },
        body: new URLSearchParams(form),
    });
    const body = await reply.text();
    if (body.startsWith('{"protocol"')) return;
    // A console or an extension that is broken must fail the suite.
    if (reply.status !== 200 || body !== "This operation does not exist.") {
        throw new Error(`The extension's greeting was HTTP ${reply.status}: ${body.slice(0, 200)}`);
    }
    console.log(`    Skipping "${suite.test?.parent?.fullTitle()}": the console extension is not installed.`);
    suite.skip();
}

/** Call inside a `describe`. What the suite made is removed after it. */
export function useWorld({ extension = false } = {}): World {
    const world = new World(useTarget());
    before(async function () {
        if (extension) await needExtension(this, world);
        world.extension = extension;
        world.proxy = await new Proxy(world.target.url).start();
    });
    afterEach(() => {
        if (world.proxy) world.proxy.calls = [];
    });
    after(async () => {
        world.proxy?.close();
        await sweep();
    });
    return world;
}
