// usage: node pose_in_three.mjs MODULES FILE SECONDS...
// Prints, as JSON, the names of the clips of an FBX or a self-contained glTF, and where three.js shows some of its vertices at moments of the first.
import fs from 'node:fs';
import { pathToFileURL } from 'node:url';

const [modules, path, ...moments] = process.argv.slice(2);
const load = (name) => import(pathToFileURL(`${modules}/three/${name}`));
const three = await load('build/three.module.js');
const { FBXLoader } = await load('examples/jsm/loaders/FBXLoader.js');
const { GLTFLoader } = await load('examples/jsm/loaders/GLTFLoader.js');

// Node.js lacks these parts of a browser. Images do not matter here.
globalThis.ProgressEvent ??= class extends Event {};
globalThis.self = globalThis.window = globalThis;
three.TextureLoader.prototype.load = (url, onLoad) => {
  const texture = new three.Texture();
  onLoad?.(texture);
  return texture;
};

const bytes = new Uint8Array(fs.readFileSync(path)).buffer;
const loaded = path.endsWith('.fbx') ? new FBXLoader().parse(bytes, '') : await new GLTFLoader().parseAsync(bytes, '');
const scene = loaded.scene ?? loaded;
const metres = (scene.userData.unitScaleFactor ?? 100) / 100;
const clip = loaded.animations[0];
const start = Math.min(...clip.tracks.map((track) => track.times[0]));
const mixer = new three.AnimationMixer(scene);
mixer.clipAction(clip).play();

const points = moments.map((seconds) => {
  mixer.setTime(start + Number(seconds));
  scene.updateMatrixWorld(true);
  const shown = [];
  scene.traverse((mesh) => {
    const count = mesh.isMesh ? mesh.geometry.attributes.position.count : 0;
    for (let vertex = 0; vertex < count; vertex += Math.ceil(count / 100)) {
      shown.push(mesh.getVertexPosition(vertex, new three.Vector3()).applyMatrix4(mesh.matrixWorld).multiplyScalar(metres).toArray());
    }
  });
  return shown;
});
console.log(JSON.stringify({ clip: clip.name, points }));
