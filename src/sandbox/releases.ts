import type { Release } from "./types";

interface Identity {
    version: string;
    build: string;
    /** The number of the last schema migration. */
    migration: number;
    /** The name that some replies carry. */
    product: string;
}

/** How each release names itself. */
export const RELEASES: Record<Release, Identity> = {
    "772": { version: "v7.0NG.772", build: "PC230622", migration: 64, product: "Pandora FMS" },
    "776": { version: "v7.0NG.776", build: "PC240328", migration: 64, product: "Pandora FMS" },
    open: { version: "1.0.0", build: "PC260301", migration: 69, product: "Pandora OPEN" },
};
