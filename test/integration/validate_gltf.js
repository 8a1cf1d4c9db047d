// Prints the errors that the Khronos validator finds in each file named, as JSON.
const fs = require('fs');
const validator = require('gltf-validator');

async function errorsIn(path) {
  const report = await validator.validateBytes(new Uint8Array(fs.readFileSync(path)), {
    externalResourceFunction: (uri) => Promise.reject(`the file is not self-contained: ${uri}`),
    ignoredIssues: ['UNUSED_OBJECT'],
    maxIssues: 0,
  });
  return report.issues.messages.filter((message) => message.severity === 0).slice(0, 5);
}

(async () => {
  const errors = {};
  for (const path of process.argv.slice(2)) {
    errors[path] = await errorsIn(path);
  }
  console.log(JSON.stringify(errors));
})();
