import { formatNumber } from './tables.js';

const WIDTH = 820;
const LABELS = 330;
const VALUES = 80;
const TOP = 46;
const ROW = 28;

/** An SVG of horizontal bars, each `{ label, value, highlighted }`, that reads on light and dark pages alike. */
export function barChart({ title, unit, bars }) {
  const longest = Math.max(...bars.map(({ value }) => value));
  const height = TOP + bars.length * ROW + 12;
  const rows = bars.map(({ label, value, highlighted }, index) => {
    const top = TOP + index * ROW;
    const length = Math.max(1, Math.round((value / longest) * (WIDTH - LABELS - VALUES)));
    return `  <text x="${LABELS - 10}" y="${top + 15}" text-anchor="end">${escapeXml(label)}</text>
  <rect x="${LABELS}" y="${top}" width="${length}" height="20" rx="2" fill="${highlighted ? '#b4530a' : '#9aa4af'}"/>
  <text x="${LABELS + length + 8}" y="${top + 15}">${formatNumber(value)} ${unit}</text>`;
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" width="${WIDTH}" role="img" font-family="system-ui, sans-serif" font-size="13" fill="#1f2328">
  <title>${escapeXml(title)}</title>
  <rect width="${WIDTH}" height="${height}" rx="6" fill="#fff"/>
  <text x="16" y="27" font-size="15" font-weight="600">${escapeXml(title)}</text>
${rows.join('\n')}
</svg>
`;
}

function escapeXml(text) {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
}
