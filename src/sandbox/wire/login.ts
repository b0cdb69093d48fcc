import { createHash } from "node:crypto";
import type { Store } from "../store/store";
import type { Row } from "../types";

/** How the API stores a password when the database is MariaDB. */
export function weakHash(password: string): string {
    return createHash("md5").update(password).digest("hex");
}

/** Stands in for the bcrypt hash that the installer stores: it has that shape, and only the sandbox can check it. */
export function strongHash(password: string): string {
    return `$2y$10$${createHash("sha512").update(password).digest("base64url").slice(0, 53)}`;
}

/** The user behind a request, or `undefined` if the login is refused. A bearer token wins over a password. */
export function logIn(db: Store, token: string | undefined, parameter: (name: string) => string): Row | undefined {
    const user = token ? db.first("tusuario", { api_token: token }) : byPassword(db, parameter);
    if (!user || user.disabled !== "0") return undefined;
    if (user.is_admin === "0" && !db.first("tusuario_perfil", { id_usuario: user.id_user })) return undefined;
    // The console rehashes an MD5 password at login. With a token it hashes the hash, and the password is lost.
    if (token && user.password?.length === 32) {
        db.update("tusuario", { id_user: user.id_user }, { password: weakHash(user.password) });
    }
    return user;
}

function byPassword(db: Store, parameter: (name: string) => string): Row | undefined {
    const apiPassword = db.setting("api_password");
    if (apiPassword && parameter("apipass") !== apiPassword) return undefined;
    const user = db.first("tusuario", { id_user: parameter("user") });
    const password = parameter("pass");
    return user?.password === weakHash(password) || user?.password === strongHash(password) ? user : undefined;
}
