import { localTime } from "../clock";
import { RELEASES } from "../releases";
import type { Cells } from "../store/table";
import type { Call, Handlers } from "../wire/call";
import { isFalsy } from "../wire/text";

const POSITIONS = "tgis_data_status";

export const gisCalls: Handlers = {
    "set gis_agent_only_position": (call) =>
        place(call, 3, (moved) => ({
            manual_placement: 1,
            start_timestamp: localTime(call.db),
            number_of_packages: 1,
            description: `${moved ? "Update" : "Insert"} by ${RELEASES[call.release].product} Console`,
        })),
    "set gis_agent": (call) =>
        place(call, 11, (moved) => ({
            manual_placement: call.text(4),
            start_timestamp: call.text(5),
            number_of_packages: call.text(7),
            description: call.text(moved ? 9 : 10),
        })),
    "get gis_agent"(call) {
        const positions = call.db.all(POSITIONS, {
            tagente_id_agente: call.agent(call.id, "AR", call.format).id_agente,
        });
        return positions.length > 0 ? call.list(positions) : "There is not GIS data for the agent.";
    },
};

function place(call: Call, slotsNeeded: number, details: (moved: boolean) => Cells): string {
    const { id_agente } = call.agent(call.id, "AW");
    if (isFalsy(call.db.setting("activate_gis"))) return "GIS not activated.";
    if (call.slots.length < slotsNeeded) return "Missing parameters.";
    const where = { tagente_id_agente: id_agente };
    const moved = call.db.first(POSITIONS, where) !== undefined;
    const coordinates = (prefix: string): Cells =>
        call.columns(["latitude", "longitude", "altitude"].map((axis) => `${prefix}_${axis}`));
    const values = { ...where, ...coordinates("current"), ...coordinates("stored"), ...details(moved) };
    call.db.update("tagente", { id_agente }, { update_gis_data: 0 });
    if (moved) return String(call.update(POSITIONS, where, values));
    call.insert(POSITIONS, values);
    return "1";
}
