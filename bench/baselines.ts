/** The two providers that this package is measured against. */
import { PandoraClient } from "pulumi-pandorafms/client";
import type { dynamic } from "@pulumi/pulumi";

type Props = Record<string, string>;
type Provider = dynamic.ResourceProvider<Props, Props>;

let lastId = 0;

/** Does nothing, so its time is the engine's own. */
const floor: Provider = {
    diff: async () => ({ changes: false }),
    create: async (outs) => ({ id: String(++lastId), outs }),
    read: async (id, props) => ({ id, props }),
};

let client: PandoraClient | undefined;
const agentNames = new Map<string, string>();

/** One write and one read for each create, one read for each refresh, and no validation. */
function objectByObject(kind: string): Provider {
    const api = (client ??= new PandoraClient());
    const padded = (...slots: (string | number)[]): (string | number)[] => [
        ...slots,
        ...new Array<string>(39 - slots.length).fill(""),
    ];
    const read = (id: string): Promise<string> => {
        if (kind === "Group") return api.call("get", "groups", { slots: [";", 0, 1], format: "json" });
        return api.call("get", kind === "Agent" ? "agent_name" : "module_properties", {
            id,
            slots: [";", "", ""],
            format: "json",
        });
    };
    const write = async ({ name = "", groupId = "", agentId = "" }: Props): Promise<string> => {
        if (kind === "Group") return api.call("set", "create_group", { id: name, slots: padded("web@groups.svg") });
        if (kind !== "Agent")
            return api.call("set", "create_network_module", { id: agentNames.get(agentId), slots: padded(name, 0, 7) });
        const slots = [name, "", 0, groupId, 0, 0, 300, 1, process.env.BENCH_SERVER ?? "", "", 1, 0, "", 1];
        const id = await api.call("set", "new_agent", { slots });
        agentNames.set(id, name);
        return id;
    };
    return {
        ...floor,
        async create(outs) {
            const id = await write(outs);
            await read(id);
            return { id, outs };
        },
        read: (id, props) => read(id).then(() => ({ id, props })),
    };
}

export function load(id: string): Provider {
    const [provider, kind = ""] = id.split(" ");
    return provider === "floor" ? floor : objectByObject(kind);
}
