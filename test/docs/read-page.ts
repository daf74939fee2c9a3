import MarkdownIt from 'markdown-it';

const ANSWERS = { pug: ['html', 'text'], js: ['json', 'html', 'text'] };

/** The fences of a page, top to bottom. Each holds its `answer`, if a fence that can be one follows it directly. */
export function fencesOf(markdown) {
  const tokens = new MarkdownIt({ html: true }).parse(markdown, {}).map(fenceOf);
  return tokens.flatMap((fence, index) => {
    if (!fence) return [];
    const next = tokens[index + 1];
    const isAnswered = !fence.file && next && !next.file && ANSWERS[fence.language]?.includes(next.language);
    return { ...fence, answer: isAnswered ? next : undefined };
  });
}

function fenceOf({ type, info, content, map }) {
  if (type !== 'fence') return undefined;
  const words = info.trim().split(/\s+/);
  const file = words.find((word) => word.startsWith('file='))?.slice('file='.length);
  return { language: words[0], file, code: content, line: map[0] + 1 };
}
