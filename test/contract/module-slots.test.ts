import assert from "node:assert/strict";
import { assertHas, CRASH, type Slot, sparse, strings, useWire } from "./wire";

/** A column, a value of its own, then its slot on create and on update for each layout. `a/b` is b on Open. */
const SLOTS = `
    column                 value   network   data      plugin    snmp      snmp3
    disabled               1       1 1       1 1       1 1       1 1       1 1
    id_tipo_modulo         15      2 -       2 -       2 -       2 -       2 -
    id_module_group        3       3 2       4 3       3 2       3 2       3 2
    min_warning            4.5     4 3       9 8       4 3       4 3       4 3
    max_warning            5.5     5 4       10 9      5 4       5 4       5 4
    str_warning            sw      6 5       11 10     6 5       6 5       6 5
    min_critical           7.5     7 6       12 11     7 6       7 6       7 6
    max_critical           8.5     8 7       13 12     8 7       8 7       8 7
    str_critical           sc      9 8       14 13     9 8       9 8       9 8
    min_ff_event           10      10 9      18 17     10 9      10 9      10 9
    history_data           11      11 10     15 14     11 10     11 10     11 10
    ip_target              ip      12 11     - -       12 11     12 11     12 11
    tcp_port               13      13 12     - -       13 12     13 12     13 12
    tcp_send               2c      - -       - -       - -       14 13     - -
    tcp_send               3       - -       - -       - -       - -       14 13
    snmp_community         com     14 13     - -       14 13     15 14     15 14
    snmp_oid               oid     15 14     - -       15 14     16 15     16 15
    module_interval        16      16 15     8 7       16 15     17 16     17 16
    post_process           17.5    17 16     7 6       17 16     18 17     18 17
    min                    18      18 17     5 4       18 17     19 18     19 18
    max                    19      19 18     6 5       19 18     20 19     20 19
    custom_id              cid     20 19     - -       20 19     21 20     21 20
    descripcion            text    21 20     3 2       21 20     22 21     22 21
    id_plugin              2       - -       - -       22 21     - -       - -
    custom_string_1        AES     - -       - -       - -       - -       23 22
    custom_string_2        priv    - -       - -       - -       - -       24 23
    custom_string_3        authPriv - -      - -       - -       - -       25 24
    plugin_user            user    - -       - -       23 22     - -       27 26
    plugin_pass            pass    - -       - -       24 23     - -       28 27
    plugin_parameter       SHA     - -       - -       25 24     - -       26 25
    disabled_types_event   events  - 21      - 15      - 25      - 22      - 28
    module_macros          e30=    23 22     17 16     28 27     - -       - -
    each_ff                24      24 23     19 18     29 28     24 23     30 29
    min_ff_event_normal    25      25 24     20 19     30 29     25 24     31 30
    min_ff_event_warning   26      26 25     21 20     31 30     26 25     32 31
    min_ff_event_critical  27      27 26     22 21     32 31     27 26     33 32
    ff_timeout             28      - -       23 22     - -       - -       - -
    critical_inverse       29      28 27     24 23     33 32     - -       - -
    warning_inverse        30      29 28     25 24     34 33     - -       - -
    ff_type                31      30 30/29  26 26/25  35 35/34  28 28/27  34 34/33
    ignore_unknown         32      32 31/30  27 27/26  37 36/35  29 29/28  36 35/34
    warning_time           33      33 32/31  28 28/27  38 37/36  30 30/29  37 36/35`
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.trim().split(/ +/) as [string, string, ...string[]]);

const LAYOUTS = [
    { layout: "network", kind: "network", title: "Network", server: 2, fewest: 33, eventsFlag: 22 },
    { layout: "data", kind: "data", title: "Data", server: 1, fewest: 28, eventsFlag: 16 },
    { layout: "plugin", kind: "plugin", title: "Plugin", server: 4, fewest: 38, eventsFlag: 26 },
    { layout: "SNMP 2c", kind: "snmp", title: "SNMP", server: 2, fewest: 30, eventsFlag: 27 },
    { layout: "SNMP 3", kind: "snmp", title: "SNMP", server: 2, fewest: 37, eventsFlag: 27 },
];

describe("contract: module slots", () => {
    const api = useWire();
    const stored = (id: string) => api.row("tagente_modulo", { id_agente_modulo: id });

    /** The slots in one column of the table, and what they should store. */
    function fill(position: number) {
        const slots: Record<number, Slot> = {};
        const expected: Record<string, string> = {};
        for (const [column, value, ...positions] of SLOTS) {
            const slot = positions[position]!.split("/").at(api.release === "open" ? -1 : 0)!;
            if (slot === "-") continue;
            slots[Number(slot)] = value;
            if (api.release !== "772" || !["ignore_unknown", "warning_time"].includes(column)) expected[column] = value;
        }
        return { slots, expected };
    }

    for (const [index, { layout, kind, title, server, fewest, eventsFlag }] of LAYOUTS.entries()) {
        it(`creates a ${layout} module`, async () => {
            const agent = await api.agent();
            const { slots, expected } = fill(2 * index);
            const create = (name: string, length: number, more = {}) => ({
                id: agent.name,
                slots: sparse(length, { ...slots, 0: name, ...more }),
            });
            const id = await api.create(
                `create_${kind}_module`,
                create("a", 39, { [eventsFlag]: slots[eventsFlag] ?? 1 }),
            );
            assertHas(await stored(id), {
                ...expected,
                ...strings({ nombre: "a", id_agente: agent.id, id_modulo: server }),
                disabled_types_event: '{"going_unknown":0}',
            });
            const quiet = await api.create(`create_${kind}_module`, create("b", fewest, { [eventsFlag]: "" }));
            assertHas(await stored(quiet), { disabled_types_event: '{"going_unknown":1}' });
            const short = await api.send("set", `create_${kind}_module`, create("c", fewest - 1));
            assert.match(short, api.by({ 772: /^\d+$/, rest: new RegExp(`^${CRASH}$`) }));
        });

        it(`updates a ${layout} module, unlinks it from its policy and leaves the rest alone`, async () => {
            const linked = api.by<Record<string, string>>({ open: {}, rest: { policy_linked: "1" } });
            const id = await api.module(await api.agent(), "a", {
                unit: "ms",
                quiet: 1,
                max_timeout: 9,
                macros: "{}",
                ...linked,
            });
            const before = await stored(id);
            const { slots, expected } = fill(2 * index + 1);
            await api.expect(`set update_${kind}_module`, { id, slots: sparse(39, slots) }, `${title} module updated.`);
            assert.deepEqual(await stored(id), {
                ...before,
                ...expected,
                ...(linked.policy_linked && { policy_linked: "0" }),
            });
        });
    }
});
