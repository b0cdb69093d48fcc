// Generated from src/resources by `npm run generate`. Do not edit.

/** The tables and columns that the console extension allows. */
export const EXTENSION_TABLES: Record<string, { key: string[]; verbs: string[]; columns: Record<string, string> }> = {
    ttag: {
        key: ["id_tag"],
        verbs: ["update", "delete"],
        columns: { id_tag: "read", name: "text", description: "text", url: "text", email: "text", phone: "text" },
    },
};
