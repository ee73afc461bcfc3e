#!/usr/bin/env bash
# node-opcua loads an exported NodeSet into a server on loopback, and browses to its providers.
# SAFETY_NODESET is the path of the OPC Foundation's Opc.Ua.Safety.NodeSet2.xml. If their
# UANodeSet.xsd lies beside it, the exports are validated too.
set -euo pipefail
if [ -z "${SAFETY_NODESET:-}" ]; then
    echo "Skipped: set SAFETY_NODESET to the path of Opc.Ua.Safety.NodeSet2.xml."
    exit 0
fi
safety=$(realpath -e "$SAFETY_NODESET")
here=$PWD/tests/interop/nodeset
sclsim=$PWD/build/sclsim
sh cmake/packages.sh nodeset
command -v npm >/dev/null || sh cmake/packages.sh node

mkdir -p build/interop/nodeset
cd build/interop/nodeset
[ -d node_modules/node-opcua ] ||
    npm install --prefix . --no-audit --no-fund --loglevel error node-opcua@2.157.0
for node in saw panel robot; do
    "$sclsim" nodeset export "$here/plant.yaml" --node $node >$node.xml
done

schema=$(dirname "$safety")/UANodeSet.xsd
if [ -f "$schema" ]; then
    xmllint --nonet --noout --schema "$schema" saw.xml panel.xml robot.xml
else
    echo "Skipped the schema: there is no $schema."
fi
NODE_PATH=node_modules timeout 300 node "$here/browse.js" "$safety" saw.xml

# The standard's own file, given along, lends types and no instance.
"$sclsim" nodeset import saw.xml panel.xml robot.xml >alone.yaml
"$sclsim" nodeset import "$safety" saw.xml panel.xml robot.xml | cmp - alone.yaml
"$sclsim" validate alone.yaml
