/** A private authority and server certificates, made with the `openssl` command for one run. */
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export interface Certificates {
    caPath: string;
    caPem: string;
    /** For 127.0.0.1. */
    loopback: { key: string; cert: string };
    /** Signed by the same authority, for another host. */
    elsewhere: { key: string; cert: string };
}

/** Call inside a `describe`. The object is filled before the suite's tests run. */
export function useCertificates(): Certificates {
    const made = {} as Certificates;
    let folder: string;
    const openssl = (line: string) => execFileSync("openssl", line.split(" "), { cwd: folder, stdio: "pipe" });
    const read = (file: string) => readFileSync(join(folder, file), "utf8");
    const newKey = "-newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes";
    const issue = (name: string) => {
        writeFileSync(join(folder, "names"), `subjectAltName=${name}\n`);
        openssl(`req -new ${newKey} -subj /CN=server -keyout key -out request`);
        openssl("x509 -req -in request -CA ca.pem -CAkey ca.key -CAcreateserial -days 1 -extfile names -out cert");
        return { key: read("key"), cert: read("cert") };
    };

    before(() => {
        folder = mkdtempSync(join(tmpdir(), "pandora-tls-"));
        openssl(`req -x509 ${newKey} -subj /CN=authority -days 1 -keyout ca.key -out ca.pem`);
        made.caPath = join(folder, "ca.pem");
        made.caPem = read("ca.pem");
        made.loopback = issue("IP:127.0.0.1");
        made.elsewhere = issue("DNS:elsewhere.example");
    });
    after(() => rmSync(folder, { recursive: true }));
    return made;
}
