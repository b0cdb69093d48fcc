import assert from "node:assert/strict";
import { resolveSettings, type SettingsInput, variables } from "../../src/client/settings";
import { assertHides, fails, GREETING, loggedIn, Scope, TOKEN, useConsole } from "./support";

const URL = "https://pandora.example.com/pandora_console";
const PASSWORD_LOGIN = { user: "ops", password: "the-password", apiPassword: "the-api-password" };

describe("client: settings", () => {
    const resolve = (input: SettingsInput, env = {}) => resolveSettings({ url: URL, ...input }, env);

    const addresses: [pasted: string, base: string][] = [
        [URL, URL],
        [` ${URL}/\n`, URL],
        [`${URL}/index.php?sec=estado&sec2=operation/agentes/tactical#top`, URL],
        [`${URL}/?login=1`, URL],
        [`${URL}/include/api.php`, URL],
        [`${URL}/include/api.php?op=get&op2=test&pass=secret`, URL],
        [`${URL}/include/`, URL],
        [`${URL}/api/v2`, URL],
        [`${URL}/api/v2/agent/list?page=1`, URL],
        [`${URL}/mobile/`, URL],
        [`${URL}/mobile/index.php?page=events`, URL],
        [`${URL}/operation/agentes/stat_win.php?type=sparse&id=1`, URL],
        [`${URL}/enterprise/operation/services/map.php`, URL],
        ...["/api/v2/", "/mobile/index.php", "/operation/agentes/stat_win.php", "/ajax.php"].flatMap((page) =>
            [
                "https://host.example",
                "https://host.example/watch",
                "https://host.example/enterprise/pandora_console",
            ].map((base): [string, string] => [base + page, base]),
        ),
        // These consoles are installed under a name that one of their own folders has too.
        ["https://host.example/mobile", "https://host.example/mobile"],
        ["https://host.example/mobile/include/api.php", "https://host.example/mobile"],
        ["https://host.example/operation/watch/index.php", "https://host.example/operation/watch"],
        ["https://host.example/api/v2/pandora_console", "https://host.example/api/v2/pandora_console"],
        ["HTTP://Host.example:8080/a/b/console//", "http://host.example:8080/a/b/console"],
        ["https://[2001:db8::1]", "https://[2001:db8::1]"],
    ];
    for (const [url, base] of addresses) {
        it(`finds the API in ${JSON.stringify(url)}`, () => {
            assert.equal(resolve({ url, token: TOKEN }).endpoint.href, `${base}/include/api.php`);
        });
    }

    it("tidies a pasted token, and keeps the blanks of a password", () => {
        for (const token of [`${TOKEN}\n`, ` ${TOKEN}\r\n`, `Bearer ${TOKEN}`]) {
            assert.deepEqual(resolve({ token }).login, { token: TOKEN });
        }
        assert.deepEqual(resolve({ user: "ops\n", password: " a b \n" }).login, {
            user: "ops",
            password: " a b ",
            apiPassword: "",
        });
    });

    it("takes each setting from config first, then the environment, then its default", () => {
        const env = { PANDORA_TOKEN: TOKEN, PANDORA_TIMEOUT: "5", PANDORA_INSECURE: "true", PANDORA_ADOPT: "1" };
        const { endpoint, ...rest } = resolve(
            { timeout: 2.5, insecure: false },
            { ...env, PANDORA_URL: "http://b.example" },
        );
        assert.equal(endpoint.host, "pandora.example.com");
        const expected = {
            login: { token: TOKEN },
            basic: undefined,
            ca: undefined,
            insecure: false,
            timeout: 2.5,
            concurrency: 8,
            adopt: true,
            protectUnmanaged: false,
            extension: false,
        };
        assert.deepEqual(rest, expected);
    });

    it("prefers the login in config to the one in the environment, and a token to a password", () => {
        const env = { PANDORA_TOKEN: "other", PANDORA_USER: "other", PANDORA_PASSWORD: "other" };
        assert.deepEqual(resolve(PASSWORD_LOGIN, env).login, PASSWORD_LOGIN);
        assert.deepEqual(resolve({ token: TOKEN }, { ...env, PANDORA_TOKEN: "" }).login, { token: TOKEN });
        assert.deepEqual(resolve({ token: TOKEN, ...PASSWORD_LOGIN }).login, { token: TOKEN });
        assert.deepEqual(resolve({}, env).login, { token: "other" });
    });

    const faults: [string, SettingsInput, (keyof SettingsInput)[]][] = [
        ["missing", {}, ["url", "token"]],
        ["half given", { url: URL, user: "ops" }, ["password"]],
        ["unpaired basic", { url: URL, token: TOKEN, basicUser: "gate" }, ["basicPassword"]],
        ["other unpaired basic", { url: URL, token: TOKEN, basicPassword: "secret" }, ["basicUser"]],
        ["joined basic", { url: URL, token: TOKEN, basicUser: "gate:secret" }, ["basicUser"]],
        [
            "wrong",
            {
                url: "host/console",
                token: "a secret",
                caCert: "no.pem",
                insecure: "maybe",
                timeout: 0,
                concurrency: 1.5,
                adopt: "2",
            },
            ["url", "token", "caCert", "insecure", "timeout", "concurrency", "adopt"],
        ],
        ["unsafe", { url: "https://ops:secret@host.example", token: TOKEN }, ["url"]],
    ];
    for (const [what, input, names] of faults) {
        it(`names each ${what} setting and its variable in one message`, async () => {
            const error = await fails(() => resolveSettings(input, {}), "invalid", /^pandorafms:/);
            assert.deepEqual(
                error.message.split("\n").map((line) => line.slice(0, line.indexOf(")") + 1)),
                names.map((name) => `pandorafms:${name} (or ${variables[name]})`),
            );
            assertHides(error.message, "secret");
        });
    }
});

describe("client: logging in to the console", () => {
    const { target, scope, wire } = useConsole();

    it("works with a token and an address as pasted, from the environment", async () => {
        scope.env({ PANDORA_URL: `${target.url}/index.php?sec=estado`, PANDORA_TOKEN: `${target.token}\n` });
        assert.match(await scope.client().call("get", "test"), /^OK,/);
    });

    it("works with a password, although the environment holds a token", async () => {
        const [user, password] = [wire.name(), `p "w" ñ&+%41'`];
        const slots = [user, "", "", "", password, "", "", "default", "", 30, 0, "Default", 0, 0];
        await scope.client({ url: target.url, token: target.token }).call("set", "new_user", { id: user, slots });
        await wire.db.insert("tusuario_perfil", { id_usuario: user, id_perfil: 1, id_grupo: 2 });
        const apiPassword = (await wire.row("tconfig", { token: "api_password" })).value;
        scope.env({ PANDORA_TOKEN: target.token });
        const operator = scope.client({ url: target.url, user, password, apiPassword });
        assert.match(await operator.call("get", "test"), /^OK,/);
        await fails(operator.call("get", "module_groups"), "refused", /not enough permissions/);
    });

    it("asks once with a wrong token, however many calls wait and follow", async () => {
        const [relay, token] = [await scope.relay(target.url), wire.name()];
        const client = scope.client({ url: relay.origin, token, timeout: 1 });
        const refused = () => fails(client.getTacticalView(), "login", /refused the login.*PANDORA_TOKEN.*IP list/);
        await Promise.all(Array.from({ length: 20 }, refused));
        assertHides(await refused(), token);
        assert.deepEqual(relay.calls(), ["get test"]);
    });
});

describe("client: credentials on the wire", () => {
    const scope = new Scope();
    const secrets = [TOKEN, PASSWORD_LOGIN.password, PASSWORD_LOGIN.apiPassword];

    it("tests them once before going parallel", async () => {
        const order: string[] = [];
        const { origin } = await scope.serve(async ({ call }) => {
            order.push(call);
            if (call !== "get test") return "UTC";
            await new Promise((resolve) => setTimeout(resolve, 30));
            order.push("answered");
            return GREETING;
        });
        const client = scope.client({ url: origin, token: TOKEN });
        await Promise.all(Array.from({ length: 10 }, () => client.call("get", "timezone")));
        assert.deepEqual(order, ["get test", "answered", ...Array(10).fill("get timezone")]);
    });

    it("sends a token in the header and a password in the body, never in the address", async () => {
        const { origin, requests } = await scope.serve(() => GREETING);
        await scope.api({ url: origin }).release();
        await scope.api({ url: origin, ...PASSWORD_LOGIN }).release();
        assert.deepEqual(
            requests.map(({ url, headers, form }) => [url, headers.authorization, String(form)]),
            [
                ["/include/api.php", `Bearer ${TOKEN}`, "op=get&op2=test"],
                ["/include/api.php", undefined, "op=get&op2=test&apipass=the-api-password&user=ops&pass=the-password"],
            ],
        );
    });

    it("sends nothing more once a login that worked is refused", async () => {
        const stub = await scope.serve(loggedIn(() => "auth error"));
        const client = scope.client({ url: stub.origin, ...PASSWORD_LOGIN, concurrency: 1 });
        const refused = () => fails(client.call("get", "tags"), "login", /PANDORA_USER.*PANDORA_API_PASSWORD/);
        assertHides(await Promise.all([refused(), refused(), refused()]), ...secrets);
        assert.deepEqual(stub.calls(), ["get test", "get tags"]);
    });

    it("names the causes of a refusal that only a token has", async () => {
        const { origin } = await scope.serve(() => "auth error");
        await fails(scope.api({ url: origin }).release(), "login", /API v2[^]*drop the Authorization header/);
        const { message } = await fails(scope.api({ url: origin, ...PASSWORD_LOGIN }).release(), "login", /IP list/);
        assert.doesNotMatch(message, /token/i);
    });

    it("keeps them out of errors, even when the server repeats them", async () => {
        for (const status of [200, 302, 403, 500, 503]) {
            const { origin } = await scope.serve(({ form, headers }, response) => {
                response.writeHead(status, { location: `/login?${form}` });
                return `Bad request ${headers.authorization} ${form}`;
            });
            for (const login of [{}, PASSWORD_LOGIN]) {
                const error = await scope
                    .api({ url: origin, ...login })
                    .release()
                    .catch((reason: unknown) => reason);
                assert.match(String(error), /^PandoraError: get test/);
                assertHides(error, ...secrets);
            }
        }
    });

    it("refuses a Command Center", async () => {
        const { origin } = await scope.serve(() => `${GREETING},meta`);
        await fails(scope.api({ url: origin }).release(), "invalid", /Command Center/);
    });
});
