/** Installing the console extension, and doctor's verdict on it. test/e2e runs the command from the packed package. */
import assert from "node:assert/strict";
import { mkdirSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { unzipSync } from "fflate";
import { ROOT } from "../../scripts/root";
import { checkExtension } from "../../src/cli/doctor/extension";
import { dateOf, extensionZip, installExtension, writeExtension } from "../../src/cli/extension";
import { Api } from "../../src/client/api";
import { resolveSettings } from "../../src/client/settings";
import { Session } from "../../src/resources/session/session";
import { type Sandbox, startSandbox } from "../../src/sandbox";
import { folder, writeFiles } from "../support/project";
import { Proxy } from "../support/proxy";

const FILES = ["pulumi_pandorafms.php", "pulumi_pandorafms/pulumi_pandorafms.api.php"];
const source = (path: string) => readFileSync(join(ROOT, "extension", path), "utf8");

describe("the extension command", () => {
    it("zips both files at the root, to the same bytes in any time zone", () => {
        const zip = extensionZip();
        const unzipped = Object.entries(unzipSync(zip)).map(([path, bytes]) => [path, Buffer.from(bytes).toString()]);
        assert.deepEqual(
            unzipped.sort(),
            FILES.map((path) => [path, source(path)]),
        );
        const { TZ } = process.env;
        try {
            process.env.TZ = "Pacific/Auckland";
            assert.deepEqual(extensionZip(), zip);
        } finally {
            if (TZ === undefined) delete process.env.TZ;
            else process.env.TZ = TZ;
        }
    });

    it("dates the files by their content, so that PHP's cache notices an upgrade", () => {
        assert.notDeepEqual(dateOf(Buffer.from("one")), dateOf(Buffer.from("two")));
        const date = dateOf(Buffer.concat(FILES.map((path) => Buffer.from(source(path))).reverse()));
        // The first entry's header holds its time of day at this offset.
        const time = Buffer.from(extensionZip()).readUInt16LE(10);
        assert.equal(time, (date.getHours() << 11) | (date.getMinutes() << 5) | (date.getSeconds() / 2));
    });

    it("installs into a console or its extensions folder, over an older copy, readable under any umask", () => {
        for (const below of ["", "extensions"]) {
            const home = folder("console");
            const extensions = join(home, "extensions");
            writeFiles(home, { "include/api.php": "", "extensions/other.php": "other" });
            if (below) writeFiles(extensions, { [FILES[1]!]: "older" });
            const umask = process.umask(0o077);
            try {
                assert.equal(installExtension(join(home, below)), extensions);
            } finally {
                process.umask(umask);
            }
            assert.deepEqual(readdirSync(extensions, { recursive: true }).sort(), [
                "other.php",
                "pulumi_pandorafms",
                ...FILES,
            ]);
            for (const path of FILES) assert.equal(readFileSync(join(extensions, path), "utf8"), source(path));
            const modes = ["pulumi_pandorafms", ...FILES].map((path) => statSync(join(extensions, path)).mode & 0o044);
            assert.deepEqual(modes, [0o044, 0o044, 0o044]);
        }
    });

    it("says what is wrong with its arguments, and makes no folder", () => {
        const dir = folder("empty");
        assert.throws(() => writeExtension({}), /Give --zip FILE .* or --into DIR/);
        assert.throws(() => writeExtension({ into: join(dir, "typo") }), /typo is not a folder/);
        assert.throws(() => writeExtension({ zip: join(dir, "typo/x.zip") }), /Cannot write the extension: ENOENT/);
        assert.deepEqual(readdirSync(dir), []);
        mkdirSync(join(dir, "x.zip"));
        assert.throws(() => writeExtension({ zip: join(dir, "x.zip") }), /Cannot write the extension: EISDIR/);
    });
});

describe("doctor's verdict on the extension", () => {
    let sandbox: Sandbox;
    beforeEach(async () => (sandbox = await startSandbox({ as: "open" })));
    afterEach(() => sandbox.close());

    async function verdict(settings = {}) {
        const resolved = resolveSettings({ url: sandbox.url, token: sandbox.token, extension: true, ...settings }, {});
        const session = new Session(() => new Api(resolved), { warn() {}, progress() {} });
        const { mark, message } = await checkExtension(session).finally(() => session.close());
        return `${mark} ${message}`;
    }

    /** The verdict on a copy whose greeting `edit` has changed. */
    async function verdictOn(edit: (reply: any) => unknown) {
        const proxy = await new Proxy(sandbox.url).start();
        proxy.breaking = ({ op2 }) =>
            op2 !== "extension"
                ? undefined
                : async (response, forward) => {
                      const reply = JSON.parse((await forward()).body);
                      edit(reply);
                      return response.end(JSON.stringify(reply));
                  };
        return verdict({ url: proxy.url }).finally(() => proxy.close());
    }

    it("makes no call while the setting is off", async () => {
        assert.match(await verdict({ extension: false }), /^ok not used, since pandorafms:extension .*is off/);
        assert.deepEqual(sandbox.calls, []);
    });

    it("passes the package's own copy, also where the database lacks a column", async () => {
        assert.match(await verdict(), /^ok installed and up to date/);
        const withoutColumn = ({ result: { tables } }: any) =>
            delete tables.ttag.columns.url && tables.ttag.absent.push("url");
        assert.match(await verdictOn(withoutColumn), /^ok /);
    });

    it("tells absent, disabled and not an administrator apart", async () => {
        sandbox.db.insert("tusuario", { id_user: "operator", api_token: "operator", password: "unusable" });
        sandbox.db.insert("tusuario_perfil", { id_usuario: "operator", id_perfil: 5 });
        assert.match(await verdict({ token: "operator" }), /^fail .* answers only administrators/);
        sandbox.extension.state = "disabled";
        assert.match(await verdict(), /^fail .* is disabled .*Extension manager/);
        sandbox.extension.state = "absent";
        assert.match(await verdict(), /^fail .* is not installed.*extension --zip/);
    });

    it("finds a copy too old by its protocol, its tables, its columns and its verbs", async () => {
        assert.match(await verdictOn((reply) => (reply.protocol = 0)), /^fail .* is too old/);
        assert.match(
            await verdictOn(({ result }) => (result.tables.ttag.verbs = ["update"])),
            /too old.* delete on ttag\./,
        );
        assert.match(
            await verdictOn(({ result }) => (result.tables.ttag.columns.url = "read")),
            /too old.* writing ttag.url\./,
        );
        sandbox.extension.state = "older";
        assert.match(await verdict(), /^fail .* too old .*\nTo upgrade it/);
        sandbox.extension.lacks = ["ttag.email"];
        assert.match(await verdict(), /it lacks ttag.email\./);
        sandbox.extension.lacks = ["ttag"];
        assert.match(await verdict(), /it lacks ttag\./);
    });
});
