import { expect, test } from "vitest";
import { packageRoot } from "./installation.ts";
import { importOptional } from "./optional.ts";

test("a package that a checkout lacks is to be installed in the checkout", async () => {
  const name = "an-absent-package";
  await expect(importOptional(name, "This", () => import(name))).rejects.toMatchObject({
    code: "missing_dependency",
    message: expect.stringContaining(`\`npm install ${name} -D\` in ${packageRoot()}`),
  });
});
