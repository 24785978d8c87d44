#!/usr/bin/env bash
# Rebuild the part of three.js that the report carries. It needs Node, which users of bladefe do not.
set -euo pipefail
three=0.188.0
esbuild=0.28.2
target="$(cd "$(dirname "$0")/.." && pwd)/bladefe/output/report/turntable"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

npm install --prefix . --silent --no-package-lock "three@$three" "esbuild@$esbuild"
cat >parts.js <<'END'
export {
  AmbientLight, BufferAttribute, BufferGeometry, DataTexture, DirectionalLight, DoubleSide, Mesh,
  MeshBasicMaterial, MeshLambertMaterial, OrthographicCamera, Raycaster, SRGBColorSpace, Scene, Sphere,
  SphereGeometry, Vector3, WebGLRenderer,
} from "three";
export { OrbitControls } from "three/addons/controls/OrbitControls.js";
export { toCreasedNormals } from "three/addons/utils/BufferGeometryUtils.js";
END
node_modules/.bin/esbuild parts.js --bundle --minify --format=iife --global-name=THREE --legal-comments=none \
    --banner:js="/* Part of three.js $three, under the MIT licence. Made by scripts/build_three.sh. */" \
    --outfile="$target/three.min.js"
cp node_modules/three/LICENSE "$target/three.LICENSE"
