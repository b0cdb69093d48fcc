import * as pulumi from "@pulumi/pulumi";

/**
 * The value of `input`, or nothing while a preview does not know it. `apply` cannot tell, as it is just not run, so
 * this uses the two members through which different copies of the SDK read each other's outputs.
 */
export async function whenKnown<T>(input: pulumi.Input<T>): Promise<{ value: pulumi.Unwrap<T> } | undefined> {
    const output = pulumi.output(input) as unknown as {
        isKnown: Promise<boolean>;
        promise(): Promise<pulumi.Unwrap<T>>;
    };
    return (await output.isKnown) ? { value: await output.promise() } : undefined;
}
