// usage: node tint_in_three.mjs MODULES FILE
// Prints, as JSON, the least factor by which three.js multiplies a colour of each mesh of an FBX for its vertex colours.
import fs from 'node:fs';
import { pathToFileURL } from 'node:url';

const [modules, path] = process.argv.slice(2);
const load = (name) => import(pathToFileURL(`${modules}/three/${name}`));
const three = await load('build/three.module.js');
const { FBXLoader } = await load('examples/jsm/loaders/FBXLoader.js');

// Node.js has no window, and images do not matter here.
globalThis.window = globalThis;
three.TextureLoader.prototype.load = () => new three.Texture();

const tints = {};
new FBXLoader().parse(new Uint8Array(fs.readFileSync(path)).buffer, '').traverse((mesh) => {
  if (mesh.isMesh) {
    tints[mesh.name] = mesh.material.vertexColors ? mesh.geometry.attributes.color.array.reduce((a, b) => Math.min(a, b)) : 1;
  }
});
console.log(JSON.stringify(tints));
