/** `npm run round-trip`. docs/round-trip.md has the method and the figures. */
import { Command } from "commander";
import { messageOf } from "../../src/client/errors";
import { mysqlDatabase } from "../../test/support/database";
import { compare, isEqual, percentOf, report } from "./compare";
import { type Objects, objectsIn } from "./objects";

async function read(which: string, address: string): Promise<Objects> {
    if (!URL.canParse(address) || new URL(address).protocol !== "mysql:")
        throw new Error(`The ${which} must be an address such as mysql://user:password@127.0.0.1/pandora.`);
    const database = mysqlDatabase(address);
    try {
        return await objectsIn(database);
    } catch (error) {
        throw new Error(`The database of the ${which} cannot be read: ${messageOf(error)}`, { cause: error });
    } finally {
        await database.close().catch(() => undefined);
    }
}

async function main(): Promise<void> {
    const command = new Command("npm run round-trip --")
        .description("Compares the configuration in the databases of a console and its copy. It only reads.")
        .argument("<source>", "the database of the console that `generate` read, as mysql://user:password@host/name")
        .argument("<copy>", "the database of the console that the project was deployed to")
        .option("--at-least <percent>", "exit with 2 if fewer of the objects are equal", Number, 98)
        .parse();
    const [source = "", copy = ""] = command.args;
    const { atLeast } = command.opts<{ atLeast: number }>();
    if (!(atLeast >= 0 && atLeast <= 100)) throw new Error("--at-least takes a number from 0 to 100.");
    if (source === copy) throw new Error("The source and the copy are the same database. Name two.");

    const outcomes = compare(await read("source", source), await read("copy", copy));
    if (outcomes.length === 0) throw new Error("Neither database holds an object to compare.");
    console.log(report(outcomes));
    process.exitCode = percentOf(outcomes, isEqual) >= atLeast ? 0 : 2;
}

main().catch((error: unknown) => {
    console.error(`error: ${messageOf(error)}`);
    process.exitCode = 1;
});
