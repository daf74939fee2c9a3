import { createApp } from './app.js';

const app = createApp({ assets: process.env.ASSETS || 'bundle' });
// A mistake in a template then stops the start, and no visitor waits for a compile.
if (app.get('env') === 'production') await app.prepare();
const server = app.listen(Number(process.env.PORT || 3000), '127.0.0.1');

server.on('listening', () => console.log(`The example app is running at http://127.0.0.1:${server.address().port}/`));

server.on('error', (error) => {
  const isTaken = error.code === 'EADDRINUSE';
  console.error(isTaken ? `Port ${error.port} is in use. Set PORT to another, or to 0 for any free one.` : error);
  process.exitCode = 1;
});
