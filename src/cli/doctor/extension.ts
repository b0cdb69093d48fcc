/** Whether the console extension is there, answers this account, and offers all that this package uses. */
import { type Extension, ExtensionError, HOW_TO_INSTALL } from "../../client/extension";
import { setting } from "../../client/settings";
import { allowedTables } from "../../resources/extension-tables";
import { firstFew } from "../../resources/session/first-few";
import type { Session } from "../../resources/session/session";
import { plural } from "../terminal";
import type { Verdict } from "./verdict";

const MOST_NAMED = 5;

export async function checkExtension(session: Session): Promise<Verdict> {
    if (!session.usesExtension) {
        return { mark: "ok", message: `not used, since ${setting("extension")} is off` };
    }
    let extension: Extension;
    try {
        extension = await session.extension();
    } catch (error) {
        if (!(error instanceof ExtensionError)) throw error;
        return { mark: "fail", message: error.message };
    }
    const lacking = lackedBy(extension);
    if (lacking.length === 0) {
        return {
            mark: "ok",
            message: `installed and up to date, for ${plural(Object.keys(extension.tables).length, "table")}`,
        };
    }
    const [few, more] = firstFew(lacking, MOST_NAMED);
    return {
        mark: "fail",
        message:
            `The console extension is too old for this package: it lacks ${few.join(", ")}${more}.\n` +
            `To upgrade it, ${HOW_TO_INSTALL}.`,
    };
}

/** What this package lists and the installed copy does not. A column that the database lacks is not the copy's fault. */
function lackedBy({ tables }: Extension): string[] {
    const writable = (form: string): boolean => !form.startsWith("read");
    return Object.entries(allowedTables()).flatMap(([name, { verbs, columns }]) => {
        const installed = tables[name];
        if (!installed) return [name];
        return [
            ...verbs.filter((verb) => !installed.verbs.includes(verb)).map((verb) => `${verb} on ${name}`),
            ...Object.entries(columns).flatMap(([column, wanted]) => {
                const form = installed.columns[column];
                if (form === undefined) return installed.absent.includes(column) ? [] : [`${name}.${column}`];
                return writable(wanted) && !writable(form) ? [`writing ${name}.${column}`] : [];
            }),
        ];
    });
}
