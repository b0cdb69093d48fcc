import { z } from "zod";
import { parseJson } from "../../client/replies";
import { fromStored } from "../../client/text";
import { commaList, membersOf, rareSetOf, setCell } from "../fields/collections";
import { viaExtension } from "../fields/extended";
import type { Field, ValueType } from "../fields/field";
import { type InColumns, inOppositeColumn, storedText } from "../fields/storage";
import {
    blankAs,
    choice,
    duration,
    flag,
    idOrZero,
    integer,
    isOn,
    line,
    LONG,
    name,
    notEmpty,
    notZero,
    prose,
    text,
} from "../fields/types";
import { defineFields } from "../fields/values";
import { grantsField } from "./grants";

const detail = (column: string, type: ValueType<string>, doc: string): Field<string> => ({
    type,
    doc,
    empty: "space",
    column,
    read: column,
});

/** The web form has no field for the middle name, and stores 0 for it. */
const withoutZero = (value: unknown): string => String(value).trim().replace(/^0$/, "");
const middleName: ValueType<string> = { ...line(255), toCell: withoutZero, fromCell: withoutZero };

const screens = choice([
    "default",
    "visual_console",
    "event_list",
    "group_view",
    "tactical_view",
    "alert_detail",
    "external_link",
    "other",
    "dashboard",
]);

const minutes = duration(60);
const sessionLength: ValueType<number | "never"> = {
    ...minutes,
    ts: 'number | "never"',
    schema: z.union([minutes.schema, z.literal("never")], {
        error: 'must be "never", or a number of seconds that is a multiple of 60',
    }),
    toCell: (value) => (value === "never" ? "-1" : minutes.toCell(value)),
    fromCell: (cell) => (Number(cell) < 0 ? "never" : minutes.fromCell(cell)),
};

function isZone(value: string): string | undefined {
    try {
        // The web form's list has each name with capitals, and no offsets.
        if (value === "" || (/^[A-Z]/.test(value) && new Intl.DateTimeFormat("en", { timeZone: value })))
            return undefined;
    } catch {
        // An unknown zone is told below.
    }
    return 'must be the name of a time zone, such as "Europe/Madrid"';
}

/** The console has a switch beside the list. An empty list with the switch on admits nobody, and reads as empty entries. */
const inAllowedList: InColumns = {
    columns: { allowed_ip_active: "number", allowed_ip_list: "text" },
    read: ({ allowed_ip_active: active, allowed_ip_list: list = "" }) => (isOn(active) ? fromStored(list) || "," : ""),
    write: (cell) => ({ allowed_ip_active: flag.toCell(cell !== ""), allowed_ip_list: storedText(cell) }),
};

const inPageList: InColumns = {
    columns: { autorefresh_white_list: "json" },
    read({ autorefresh_white_list: list = "" }) {
        const pages = parseJson(list);
        return setCell(Array.isArray(pages) ? pages.map((page) => fromStored(String(page))) : []);
    },
    write(cell) {
        const pages = membersOf(cell).map(storedText);
        return { autorefresh_white_list: pages.length > 0 ? JSON.stringify(pages) : "" };
    },
};

export const userFields = defineFields({
    name: {
        type: name(255),
        doc: "The login. Defaults to the Pulumi name.",
        required: true,
        change: "replace",
        column: "id_user",
        read: "id_user",
    },
    password: {
        type: text(4096, notEmpty, notZero),
        doc: "Needed to create the user, not to adopt one. It is sent only when it changes, which also gives the user a new API token.",
        secret: true,
        unmanaged: true,
    },
    fullName: detail("fullname", line(255), "The name that the console shows."),
    firstName: detail("firstname", line(255), "The first name."),
    middleName: detail("middlename", middleName, "The middle name."),
    lastName: detail("lastname", line(255), "The last name."),
    email: detail("email", line(100), "The e-mail address."),
    phone: detail("phone", line(100), "The phone number."),
    description: detail("comments", prose(200), "Free text about the user."),
    admin: {
        type: flag,
        doc: "Gives every right on every group.",
        default: false,
        read: "is_admin",
    },
    disabled: { type: flag, doc: "Keeps the user from logging in.", default: false, read: "disabled" },
    grants: grantsField,
    language: {
        type: blankAs("default", line(10, notEmpty)),
        doc: "The console's language for the user, such as `en_GB` or `es`.",
        default: "default",
        read: "language",
    },
    homeScreen: {
        // An update on 772 stores the label, "Group view", in place of the value. Both are read as the value.
        type: {
            ...screens,
            fromCell: (cell: string) => screens.fromCell(cell.toLowerCase().replaceAll(" ", "_") || "default"),
        },
        doc: "The page shown after logging in.",
        default: "default",
        read: "section",
    },
    pageSize: {
        type: integer(),
        doc: "Rows on a page of a list. 0 is the console's setting.",
        default: 20,
        read: "block_size",
    },
    autoRefresh: {
        type: integer(),
        doc: "Seconds between reloads of the pages that reload.",
        default: 30,
        read: "time_autorefresh",
    },
    eventFilterId: {
        type: idOrZero,
        doc: "The filter that the user's event list opens with.",
        ref: "EventFilter",
        read: "default_event_filter",
    },
    sessionTimeout: {
        type: sessionLength,
        doc: "Seconds until an idle user is logged out, in whole minutes. 0 is the console's setting.",
        read: "session_time",
    },
    timeZone: {
        type: line(50, isZone),
        doc: 'The zone in which the user sees times, such as `Europe/Madrid`. `""` is the console\'s.',
        column: "timezone",
        ...viaExtension,
    },
    homePage: {
        type: line(LONG),
        doc: "Which page `homeScreen` opens: a visual console's name, a dashboard's id or an address.",
        when: { path: "homeScreen", in: ["visual_console", "dashboard", "external_link", "other"] },
        column: "data_section",
        ...viaExtension,
    },
    autoRefreshPages: {
        type: rareSetOf(line(LONG, notEmpty)),
        doc: "The pages that reload, each as the `sec2` in its address, such as `operation/events/events`.",
        stored: inPageList,
        ...viaExtension,
    },
    hideTips: {
        type: flag,
        doc: "Shows no tips after logging in.",
        stored: inOppositeColumn("show_tips_startup"),
        ...viaExtension,
    },
    apiOnly: {
        type: flag,
        doc: "Lets the user call the API, but not log in to the web console.",
        column: "not_login",
        ...viaExtension,
    },
    local: {
        type: flag,
        doc: "Checks the password in the console's own database, even where others log in through LDAP or the like.",
        column: "local_user",
        ...viaExtension,
    },
    allowedAddresses: {
        type: commaList((...rules) => line(LONG, ...rules)),
        doc: "The addresses from which the user may log in to the web console. An empty list is any. A network is written with zeros, as `192.168.1.0`, and goes last, since the console may look no further.",
        stored: inAllowedList,
        ...viaExtension,
    },
});

export type UserFields = typeof userFields;
