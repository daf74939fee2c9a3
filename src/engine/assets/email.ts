import type * as Cheerio from 'cheerio';
import { embedStyle } from '../../assets/embed.ts';
import { splitForEmail } from '../../assets/styles/email.ts';
import { joinStyles } from '../../assets/styles/join.ts';
import { lazy } from '../../files/lazy.ts';
import type { EmailStyles, Inliner } from '../../render/email.ts';
import type { AssetSet } from './asset-set.ts';
import { classRulesOf } from './email-rules.ts';

const cheerio = lazy<typeof Cheerio>('cheerio');
// The entry for browsers has no code that fetches.
const juice = lazy<Pick<Inliner, 'inlineDocument'>>('juice/client');

export function inliner(): Inliner {
  return { load: cheerio().load, inlineDocument: juice().inlineDocument };
}

export function emailStylesOf({ critical, styles }: AssetSet): EmailStyles {
  const { code } = joinStyles([...critical, ...styles], { urls: 'embedded', sourceMaps: false });
  const split = splitForEmail(code);
  const forHead = embedStyle(split.forHead);
  const classRules = { forAttributes: classRulesOf(split.forAttributes), forHead: classRulesOf(forHead) };
  return { ...split, forHead, classRules };
}
