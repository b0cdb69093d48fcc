/** The fields of a WMI module. The console keeps them in the columns of other kinds of module. */
import { inColumn } from "../fields/storage";
import { integer, line, LONG, notEmpty, spacedLine, text } from "../fields/types";
import { defineFields } from "../fields/values";
import { GENERIC, identity, typeField } from "./common-fields";
import { SERVERS } from "./module-classes";
import { commonOfConverted, ownColumn, withServer } from "./converted-fields";

/** The web form and the server both turn a query's double quotes into single ones. */
const asRun = (query: string): string => query.replaceAll('"', "'");

export const wmiFields = defineFields({
    ...identity,
    type: typeField(
        "The kind of value. A `_proc` type is up or down, an `_inc` type stores a counter's change per second, and `_inc_abs` its change since the last value.",
        GENERIC,
        "generic_data",
    ),
    query: {
        type: { ...text(255, notEmpty), matches: (expected, actual) => asRun(expected) === asRun(actual) },
        doc: "The WQL query. Only the first row of its result counts.",
        required: true,
        ...ownColumn(withServer(SERVERS.wmi, inColumn("snmp_oid", "text"))),
    },
    fieldNumber: {
        type: integer(),
        doc: "Which of the selected fields is the value, counted from 0.",
        ...ownColumn(inColumn("tcp_port", "number")),
    },
    keyString: {
        type: text(100),
        doc: "Makes the value 1 if the field has this text, such as `Running`, and 0 if not.",
        ...ownColumn(inColumn("snmp_community", "text")),
    },
    namespace: {
        type: line(LONG),
        doc: "The WMI namespace, with forward slashes, such as `root/cimv2`.",
        ...ownColumn(inColumn("tcp_send", "text")),
    },
    target: {
        type: line(100),
        doc: "The address of the Windows host. `_address_` is the agent's address.",
        default: "_address_",
        ...ownColumn(inColumn("ip_target", "text")),
    },
    user: {
        type: line(LONG),
        doc: "The Windows account, such as `DOMAIN/monitor`.",
        ...ownColumn(inColumn("plugin_user", "text")),
    },
    password: {
        type: spacedLine(8_000),
        doc: "The account's password.",
        secret: true,
        ...ownColumn(inColumn("plugin_pass", "password")),
    },
    ...commonOfConverted,
});
