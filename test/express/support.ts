import { once } from 'node:events';
import http from 'node:http';
import { buffer } from 'node:stream/consumers';
import express5 from 'express';
import express4 from 'express4';
import { describe } from 'vitest';
import { served } from '../support/site.ts';

/** Runs a suite on each Express. `serve` is `served` on that one. */
export function onEachExpress(body) {
  describe.each([
    ['Express 4', express4],
    ['Express 5', express5],
  ])('%s', (_name, express) => body({ express, serve: (files, more) => served(files, { ...more, express }) }));
}

/** A request that is sent as written, with its answer's bytes as they came. */
export async function raw(origin, path, headers = {}, method = 'GET') {
  const { hostname, port } = new URL(origin);
  const [response] = await once(http.request({ hostname, port, path, headers, method }).end(), 'response');
  return { status: response.statusCode, headers: response.headers, bytes: await buffer(response) };
}

/** The URLs that a page links. */
export function linksOf(html) {
  return {
    css: /<link rel="stylesheet" href="([^"]*)"/.exec(html)?.[1],
    js: /<script src="([^"]*)"/.exec(html)?.[1],
  };
}
