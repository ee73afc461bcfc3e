// usage: node browse.js SAFETY_NODESET EXPORT
// Loads the export of plant.yaml's "saw" into a server on loopback, and browses it with a client.
"use strict";
const assert = require("node:assert/strict");
const path = require("node:path");
const ua = require("node-opcua");

/** @type {(session: ua.ClientSession, nodeId: ua.NodeIdLike) => Promise<Map<string, ua.ReferenceDescription>>} */
async function children(session, nodeId) {
  const { references } = await session.browse({
    nodeId,
    referenceTypeId: "HierarchicalReferences",
    includeSubtypes: true,
    resultMask: 63,
  });
  return new Map(references.map((reference) => [reference.browseName.name, reference]));
}

/** @type {(session: ua.ClientSession) => Promise<void>} */
async function inspect(session) {
  const safety = (await session.readNamespaceArray()).indexOf("http://opcfoundation.org/UA/Safety");
  /** @type {(...names: string[]) => Promise<ua.NodeIdLike>} */
  const find = async (...names) => {
    let nodeId = "ObjectsFolder";
    for (const name of ["SafetyACSet", ...names]) {
      nodeId = (await children(session, nodeId)).get(name).nodeId;
    }
    return nodeId;
  };
  /** @type {(...names: string[]) => Promise<any>} */
  const value = async (...names) => (await session.read({ nodeId: await find(...names) })).value.value;

  const instances = await children(session, await find());
  const types = Object.fromEntries([...instances].map(([name, r]) => [name, `${r.typeDefinition}`]));
  const [provider, consumer] = [`ns=${safety};i=1003`, `ns=${safety};i=1005`];
  assert.deepEqual(types, { motor: provider, "estop/panel": provider, "estop/robot": provider, door: consumer });

  // Every mandatory member of the standard's parameter types is there, with its data type.
  for (const [name, type] of [["motor", 1002], ["door", 1006]]) {
    for (const [member, declared] of await children(session, `ns=${safety};i=${type}`)) {
      const attributeId = ua.AttributeIds.DataType;
      const [wanted, found] = await session.read([
        { nodeId: declared.nodeId, attributeId },
        { nodeId: await find(name, "Parameters", member), attributeId },
      ]);
      assert.equal(`${found.value.value}`, `${wanted.value.value}`, member);
    }
  }
  assert.equal(await value("motor", "Parameters", "SafetyStructureSignature"), 0xe2e86173);
  assert.equal(await value("motor", "Parameters", "SafetyProviderIDConfigured"), 0xe0ea6b40);
  assert.equal(await value("motor", "Parameters", "SafetyProviderDelay"), 12000);
  assert.equal(await value("motor", "Parameters", "SafetyBaseIDConfigured"), "72962B91-FA75-4AE6-8D28-B404DC7DAF63");
  assert.equal(await value("door", "Parameters", "SafetyConsumerTimeout"), 80000);

  const outputs = await value("motor", "ReadSafetyData", "OutputArguments");
  assert.equal(outputs.length, 9);
  const definition = await session.read({ nodeId: outputs[0].dataType, attributeId: ua.AttributeIds.DataTypeDefinition });
  assert.deepEqual(definition.value.value.fields.map((field) => field.dataType.value), [4, 1, 10]);
  assert.deepEqual([...(await children(session, await find("estop/robot", "SafetyPDUs"))).keys()].sort(), ["RequestSPDU", "ResponseSPDU"]);
  console.log(`node-opcua browsed to ${[...instances.keys()].join(", ")}`);
}

/** @type {(name: string) => ua.OPCUACertificateManager} */
const certificates = (name) => new ua.OPCUACertificateManager({ rootFolder: path.resolve(name) });

/** @type {() => Promise<void>} */
async function main() {
  const server = new ua.OPCUAServer({
    host: "127.0.0.1",
    hostname: "127.0.0.1",
    port: 48410,
    nodeset_filename: [ua.nodesets.standard, ...process.argv.slice(2)],
    serverCertificateManager: certificates("server"),
    userCertificateManager: certificates("users"),
  });
  await server.start();
  const client = ua.OPCUAClient.create({ clientCertificateManager: certificates("client"), connectionStrategy: { maxRetry: 1 } });
  try {
    await client.withSessionAsync(server.getEndpointUrl(), inspect);
  } finally {
    await server.shutdown();
  }
}

main().then(
  () => process.exit(0),
  (error) => {
    console.error(error);
    process.exit(1);
  },
);
