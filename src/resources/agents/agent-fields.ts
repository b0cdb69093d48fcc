import { z } from "zod";
import { viaExtension } from "../fields/extended";
import type { ValueType } from "../fields/field";
import { inColumn, inOppositeColumn } from "../fields/storage";
import {
    choice,
    flag,
    id,
    idOrZero,
    integer,
    line,
    LONG,
    name,
    notEmpty,
    paragraphs,
    quoted,
    text,
} from "../fields/types";
import { defineFields } from "../fields/values";
import { customValueFields } from "./custom-value-fields";

/** The operating systems that every console has. No call lists them. */
export const SYSTEMS = {
    Linux: 1,
    Solaris: 2,
    AIX: 3,
    BSD: 4,
    "HP-UX": 5,
    Cisco: 7,
    MacOS: 8,
    Windows: 9,
    Other: 10,
    Network: 11,
    "Web Server": 12,
    Sensor: 13,
    Embedded: 14,
    Android: 15,
    VMware: 16,
    Router: 17,
    Switch: 18,
} as const;

/** The system of a cluster's own agent, which the API refuses to update or delete. */
export const CLUSTER_OS = 100;

const named = choice(SYSTEMS);
const AN_OS = `must be one of ${quoted(Object.keys(SYSTEMS))}, or the id of another system as a number`;

export const operatingSystem: ValueType<keyof typeof SYSTEMS | number> = {
    ...named,
    ts: `${named.ts} | number`,
    schema: z.union([named.schema, z.int().min(0)], { error: AN_OS }).refine((os) => os !== CLUSTER_OS, {
        error: "is Cluster, whose agents the API cannot manage; choose another",
    }),
    fromCell: (cell) => (named.fromCell(cell) === cell ? Number(cell) : named.fromCell(cell)),
};

/** `new_agent` strips these characters from a name without saying so. */
const survivesCreate = (value: string): string | undefined =>
    /[/\\|%#&$]|x20;|^\s|\s$/.test(value)
        ? "holds one of / \\ | % # & $, or blanks at an end, which the console removes; put such text in alias"
        : undefined;

export const agentFields = defineFields({
    name: {
        type: name(600, survivesCreate),
        doc: "The name under which a software agent reports. Defaults to the Pulumi name.",
        required: true,
        change: "replace",
        column: "nombre",
        read: "agent_name",
    },
    groupId: {
        type: id,
        doc: "The agent's group.",
        required: true,
        ref: "Group",
        column: "id_grupo",
        read: "agent_id_group",
    },
    alias: {
        type: line(600),
        doc: "The name that the console shows.",
        derive: { doc: "the name", from: (inputs) => inputs.name },
        column: "alias",
        read: "alias",
    },
    address: {
        type: line(100),
        doc: "The IP address or host name that remote checks go to. The console also keeps earlier ones in a list.",
        column: "direccion",
        read: "agent_direction",
    },
    description: {
        type: paragraphs(255),
        doc: "Free text about the agent.",
        column: "comentarios",
        read: "agent_comentary",
    },
    os: {
        type: operatingSystem,
        doc: "The operating system: a built-in name, or the id of another.",
        default: "Other",
        column: "id_os",
        read: "agent_id_os",
    },
    osName: {
        type: text(100, (value) =>
            value in SYSTEMS || value === "Cluster" ? "is a built-in system; give it as os" : undefined,
        ),
        doc: "In place of `os`: the name of a system that was added to the console. Its id would differ on another.",
        ...viaExtension,
        read: true,
    },
    osVersion: {
        type: line(100),
        doc: "The system's version. A software agent reports its own, so declare it only for others.",
        unmanaged: true,
        needs: "modern",
        column: "os_version",
        read: "agent_os_version",
        extended: { needs: undefined, writes: true },
    },
    interval: {
        type: integer(),
        doc: "Seconds between the agent's reports, and between the checks of modules whose own `interval` is 0. It does not configure a software agent.",
        default: 300,
        column: "intervalo",
        read: "agent_interval",
    },
    server: {
        type: line(100, notEmpty),
        doc: "The server that runs the agent's remote checks. The master takes over while it is down. Without it, a new agent goes to the master.",
        unmanaged: true,
        column: "server_name",
        read: "agent_server_name",
    },
    mode: {
        type: choice({ normal: 0, learning: 1, autodisable: 2 }),
        doc: "`learning` lets a software agent add modules and overwrite settings, and `normal` does not. `autodisable` learns too, disables the agent when all its modules are unknown, and enables it at its next report even if it is declared `disabled`.",
        default: "learning",
        column: "modo",
        read: "agent_mode",
    },
    disabled: {
        type: flag,
        doc: "Stops all monitoring of the agent.",
        default: false,
        column: "disabled",
        read: "agent_disabled",
    },
    customId: {
        type: line(255),
        doc: "An identifier for other systems.",
        column: "custom_id",
        read: "agent_custom_id",
    },
    parentId: {
        type: idOrZero,
        doc: "The agent that this one is reached through.",
        ref: "Agent",
        column: "id_parent",
        read: "agent_id_parent",
    },
    cascadeProtection: {
        type: flag,
        doc: "Holds back the agent's alerts while its parent has a fired alert whose template has `priority: \"critical\"`. The template's type and the module's status do not count. It looks further up for as long as the parents have it on too.",
        default: false,
        column: "cascade_protection",
        read: "agent_cascade_protection",
    },
    cascadeModuleId: {
        type: idOrZero,
        doc: "The one module of the parent that cascade protection looks at. Omit it for any.",
        when: { path: "cascadeProtection", in: [true] },
        ref: "Module",
        column: "cascade_protection_module",
        read: "agent_cascade_protection_module",
    },
    url: {
        type: line(LONG),
        doc: "A page that the console links from the agent's view.",
        column: "url_address",
        ...viaExtension,
    },
    quiet: {
        type: flag,
        doc: "Keeps collecting data, but raises no events and no alerts.",
        column: "quiet",
        ...viaExtension,
    },
    ...customValueFields,
    fixedAddress: {
        type: flag,
        doc: "Keeps a software agent's reports from changing `address`.",
        column: "fixed_ip",
        ...viaExtension,
    },
    ignoreUnknown: {
        type: flag,
        doc: "Its modules keep their status when their data stops, and never turn unknown. 772 lacks it.",
        column: "ignore_unknown",
        ...viaExtension,
    },
    icon: {
        type: line(127),
        doc: "The name of its icon on GIS maps, such as `circle` or `marker`.",
        column: "icon_path",
        ...viaExtension,
    },
    ignoreGisData: {
        type: flag,
        doc: "Ignores the position in a software agent's reports. Saving the agent's web form switches this on. For an agent with an `AgentPosition`, use its `movable` instead.",
        stored: inOppositeColumn("update_gis_data"),
        ...viaExtension,
    },
    vulnerabilityScan: {
        type: { ...choice({ global: 2, enabled: 1, disabled: 0 }), blank: "2" },
        doc: "Whether Enterprise scans it, where `global` is the console's setting. 772 lacks it, and the web form of other editions resets it.",
        stored: inColumn("vul_scan_enabled", "number"),
        ...viaExtension,
    },
});

export type AgentFields = typeof agentFields;
