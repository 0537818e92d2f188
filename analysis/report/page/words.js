// Numbers and words. An estimate is [mean, half width], of which either may be null.
/* exported isNumber, isClear, number, rough, percent, plural, duration, joined, sentenceCase, notation,
   exact, hoursAndMinutes, timeOfDay */
'use strict';

const isNumber = Number.isFinite;
// Of a difference: whether its interval leaves out zero.
const isClear = ([mean, half]) => isNumber(half) && Math.abs(mean) > half;
const numberFormats = [];

function number(value, decimals = 0) {
  if (!isNumber(value)) return 'n/a';
  numberFormats[decimals] =
    numberFormats[decimals] ||
    new Intl.NumberFormat('en-US', { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
  const text = numberFormats[decimals].format(Math.abs(value));
  return value < 0 && /[1-9]/.test(text) ? `−${text}` : text;
}

// Enough for three digits.
function decimalsFor(size) {
  return size > 0 ? Math.max(0, Math.min(8, 2 - Math.floor(Math.log10(size)))) : 0;
}

function rough(value) {
  return number(value, Number.isInteger(value) ? 0 : decimalsFor(Math.abs(value)));
}

function percent(share) {
  return `${number(100 * share, share !== 0 && Math.abs(share) < 0.0995 ? 1 : 0)}%`;
}

function plural(count, word, words = `${word}s`) {
  return `${rough(count)} ${count === 1 ? word : words}`;
}

function duration(hours) {
  if (hours >= 168 && hours % 168 === 0) return plural(hours / 168, 'week');
  return hours >= 72 ? plural(hours / 24, 'day') : plural(hours, 'hour');
}

// "a, b and c", as a list, since the items may be elements.
function joined(items, most = 3) {
  const shown = items.length > most + 1 ? [...items.slice(0, most), `${number(items.length - most)} more`] : items;
  return shown.flatMap((item, i) => [i === 0 ? '' : i + 1 < shown.length ? ', ' : ' and ', item]);
}

// A label as it reads inside a sentence; "CO2" stays as it is.
function sentenceCase(label) {
  return label.replace(/^[A-Z](?=[a-z ])/, letter => letter.toLowerCase());
}

// How one metric is written, to suit all its means.
function notation(metric, means) {
  const share = metric.unit === 'share';
  const scale = share ? 100 : 1;
  const sizes = means
    .filter(Boolean)
    .map(Math.abs)
    .sort((a, b) => a - b);
  // A case that falls behind has huge waits, which must not round away the others'.
  const size = sizes.length > 0 ? Math.max(sizes[0], sizes[sizes.length - 1] / 100) : 0;
  const decimals = share ? 1 : sizes.every(Number.isInteger) ? 0 : Math.min(decimalsFor(size), size >= 0.1 ? 2 : 8);
  const unit = share ? '%' : metric.unit === '1/year' ? 'a year' : metric.unit;
  const dollars = metric.money && /^USD(\/|$)/.test(unit);
  const dress = (digits, after) => (dollars ? digits.replace(/^([+−]?)/, '$1$$') + unit.slice(3) : digits + after);
  const after = share ? '%' : ['index', 'ratio'].includes(unit) ? '' : ` ${unit}`;
  const plain = value => number(isNumber(value) ? value * scale : NaN, decimals);
  // Rounded up, so that no interval looks narrower than it is.
  const margin = half =>
    half > 0 ? ` ± ${number(Math.ceil(half * scale * 10 ** decimals - 1e-6) / 10 ** decimals, decimals)}` : '';
  const plus = value => (value > 0 && /[1-9]/.test(plain(value)) ? '+' : '');
  return {
    scale,
    unit,
    plain,
    margin,
    title: `${metric.label} (${unit})`,
    gapUnit: share ? 'percentage points' : unit,
    amount: value => (isNumber(value) ? dress(plain(value), after) : 'n/a'),
    estimate: ([mean, half]) => plain(mean) + margin(half),
    change: ([mean, half]) => plus(mean) + plain(mean) + margin(half),
    gap: ([mean, half]) => dress(plain(Math.abs(mean)) + margin(half), share ? ' points' : after),
  };
}

const exact = value =>
  Number.isInteger(value) || Math.abs(value) >= 1e4
    ? number(value)
    : Math.abs(value) >= 1
      ? number(value, 2)
      : rough(value);

const hoursAndMinutes = minutes => `${Math.floor(minutes / 60)}:${String(Math.floor(minutes % 60)).padStart(2, '0')}`;
const timeOfDay = minutes => hoursAndMinutes(minutes % 1440).padStart(5, '0');
