import { words } from "../store/store";
import type { Cells } from "../store/table";
import type { Call, Handlers } from "../wire/call";
import { fail, lister } from "./shared";

const INVENTORY = "tmodule_inventory";
const INVENTORY_SLOTS = words("name description id_os interpreter code data_format block_mode");

/** Collections and inventory modules. Neither has a unique name. */
export const assetCalls: Handlers = {
    "get list_collections": lister("tcollection"),
    "set create_collection"(call) {
        requireManager(call);
        if (!call.text(0) || !/^[\w-]+$/.test(call.text(1)) || !call.rights.sees("PM", call.text(2))) fail(call);
        return call.scalar(
            Number(call.insert("tcollection", call.columns(words("name short_name id_group description")))),
        );
    },
    "set delete_collection"(call) {
        requireManager(call);
        return call.scalar(call.db.remove("tcollection", { id: call.id }));
    },
    "get inventory_modules": lister(INVENTORY),
    "set create_inventory_module": (call) => call.scalar(Number(call.insert(INVENTORY, inventoryValues(call)))),
    "set update_inventory_module"(call) {
        const where = { id_module_inventory: call.id };
        const values = inventoryValues(call);
        if (!call.db.first(INVENTORY, where)) fail(call);
        call.update(INVENTORY, where, values);
        return call.scalar(Number(call.id));
    },
    "set delete_inventory_module"(call) {
        requireManager(call);
        return call.scalar(call.db.remove(INVENTORY, { id_module_inventory: call.id }));
    },
};

function requireManager(call: Call): void {
    call.require("PM", 0, call.format);
    call.requireStandalone();
}

function inventoryValues(call: Call): Cells {
    requireManager(call);
    if (!call.text(0) || !call.db.first("tconfig_os", { id_os: call.text(2) })) fail(call);
    return call.columns(INVENTORY_SLOTS);
}
