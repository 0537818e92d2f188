// The answer in a few sentences, and what to know before trusting it.
/* global el, section, tile, note, warning, number, percent, plural, duration, isNumber, isClear, sentenceCase,
   figure, table, notation, joined */
/* exported runHeadline, runBasis, answerSection, historySection */
'use strict';

const TOPICS = {
  cost: { label: 'Cost', best: 'Lowest cost', verbs: ['costs least', 'cost least'] },
  profit: { label: 'Profit', best: 'Highest profit', verbs: ['earns most', 'earn most'] },
  service: { label: 'Service', best: 'Best service', verbs: ['serves best', 'serve best'] },
  drivers: {
    label: 'Drivers’ lives',
    best: 'Best for drivers',
    verbs: ['gets drivers home most', 'get drivers home most'],
  },
};
const FEW_REPLICATIONS = 5;

const PHRASES = {
  cost_per_load: amount => `${amount} a load`,
  cost_per_week: amount => `${amount} a week`,
  profit: amount => `a profit of ${amount}`,
  on_time_share: amount => `${amount} of loads on time`,
  transit_hours: amount => `${amount} in transit`,
  nights_home_share: amount => `${amount} of nights at home`,
  part_load_on_time_share: amount => `${amount} of part loads on time`,
  part_load_transit_hours: amount => `${amount} in transit for a part load`,
  fill_rate: amount => `${amount} of demand filled on its day`,
  order_transit_hours: amount => `${amount} from order to customer`,
  missed_cutoffs: amount => `${amount} that miss their cutoff`,
};

const phrase = (run, one, name) => PHRASES[name](run.metric(name).amount(run.mean(one, name)));

function rivals(run, leader, verdict) {
  return leader.rivals.filter(rival => rival.verdict === verdict).map(rival => run.cases[rival.case]);
}

function isLevel(run, leader) {
  const mean = index => run.mean(run.cases[index], leader.metric);
  return leader.rivals.length > 0 && leader.rivals.every(rival => mean(rival.case) === mean(leader.case));
}

// The leader, and those that it does not clearly beat.
function frontRunners(run, leader) {
  const doubts = run.cases[0].replications < 2 ? ['same'] : ['same', 'close', 'unknown'];
  return [run.cases[leader.case], ...doubts.flatMap(verdict => rivals(run, leader, verdict))].sort(
    (a, b) => a.index - b.index,
  );
}

const isInDoubt = leader => leader.rivals.some(rival => ['close', 'unknown'].includes(rival.verdict));

function runHeadline(run) {
  if (!run.several) {
    const figures = run.leaders.map(leader => phrase(run, run.cases[0], leader.metric));
    return figures.join(', ') || 'No load was delivered';
  }
  const clear = run.leaders.filter(
    leader =>
      !isLevel(run, leader) && frontRunners(run, leader).length <= Math.max(1, Math.min(2, leader.rivals.length)),
  );
  // Two that are equal both lead. Of two that are close, only one does, and it is not known which.
  const clauses = new Map();
  for (const leader of clear) {
    const front = frontRunners(run, leader);
    const both = front.length > 1 && !isInDoubt(leader);
    const key = `${front.map(one => one.index)} ${both}`;
    const subject = front.flatMap((one, i) => [i > 0 && (both ? ' and ' : ' or '), el('b', one.name)]);
    if (!clauses.has(key)) clauses.set(key, { subject, verbs: [] });
    clauses.get(key).verbs.push(TOPICS[leader.topic].verbs[Number(both)]);
  }
  if (clauses.size === 0) return 'No case is clearly ahead of the others';
  const cost = run.leader('cost');
  const single = run.cases[0].replications < 2;
  return el(
    'span.finding',
    single && 'In one replication, ',
    [...clauses.values()].map(({ subject, verbs }, i) => [i > 0 && '; ', subject, ' ', joined(verbs)]),
    cost && !clear.includes(cost) && !isLevel(run, cost) && '; no case alone clearly costs least',
  );
}

function runBasis(run) {
  const first = run.cases[0];
  return (
    `${plural(run.cases.length, 'case')}, ${plural(first.replications, 'replication')} of ` +
    `${duration(run.mean(first, 'run_hours'))}` +
    `${first.warmup_hours > 0 ? ` after a warm-up of ${duration(first.warmup_hours)}` : ''}.` +
    `${first.replications > 1 ? ' Each ± is a 95% interval.' : ''}`
  );
}

// Against the baseline; or, if that leads itself, against the nearest that visibly differs.
function lead(run, leader) {
  const best = run.cases[leader.case];
  const gapTo = one => run.difference(one, best, leader.metric);
  const others = leader.rivals
    .map(rival => run.cases[rival.case])
    .filter(one => gapTo(one)[0])
    .sort((a, b) => Math.abs(gapTo(a)[0]) - Math.abs(gapTo(b)[0]));
  const metric = run.metric(leader.metric);
  const other = others.find(one => one.index === 0) || others.find(one => /[1-9]/.test(metric.plain(gapTo(one)[0])));
  if (!other) return null;
  const share = Math.abs(gapTo(other)[0] / run.mean(other, leader.metric));
  return [
    'That is ',
    metric.gap(gapTo(other)),
    metric.unit !== '%' && isNumber(share) && ` (${percent(share)})`,
    gapTo(other)[0] > 0 ? ' less than ' : ' more than ',
    other.index === 0 ? 'the baseline, ' : other === others[0] && 'the next best, ',
    run.names([other]),
    '. ',
  ];
}

function certainty(run, leader) {
  const [close, same, behind, unknown] = ['close', 'same', 'behind', 'unknown'].map(verdict =>
    rivals(run, leader, verdict),
  );
  if (leader.rivals.length === 0) return 'No other case has this figure for nearly all of its freight.';
  if (unknown.length > 0) return 'Without more replications, the lead may be chance.';
  const all = [null, 'the other case', 'both others'][behind.length] || `all ${number(behind.length)} others`;
  const beaten = behind.length < leader.rivals.length ? 'the rest' : all;
  return [
    same.length > 0 && [run.names(same), ` ${same.length > 1 ? 'give' : 'gives'} exactly the same. `],
    close.length > 0 && ['The lead over ', run.names(close), ' may be chance. '],
    behind.length > 0 && `It beats ${beaten} with 95% confidence.`,
  ];
}

function leaderTile(run, leader) {
  const best = run.cases[leader.case];
  const metric = run.metric(leader.metric);
  const [mean, half] = run.estimate(best, leader.metric);
  const value = [metric.amount(mean), el('small', metric.margin(half))];
  const what = note(sentenceCase(metric.label));
  if (!run.several) return tile(TOPICS[leader.topic].label, value, what);
  if (isLevel(run, leader)) return tile(TOPICS[leader.topic].label, value, what, el('p', 'The cases do not differ.'));
  return tile(
    isInDoubt(leader) ? `${TOPICS[leader.topic].label}: no clear winner` : TOPICS[leader.topic].best,
    value,
    what,
    el('p.winner', run.label(best), isInDoubt(leader) && el('small', ' has the best mean')),
    el('p', lead(run, leader), certainty(run, leader)),
  );
}

// What the leaders in service and for drivers would cost.
function tradeOffs(run) {
  const cost = run.leader('cost');
  if (!cost || !run.several) return null;
  const cheapest = run.cases[cost.case];
  const others = run.leaders.filter(
    leader =>
      !isLevel(run, leader) && leader.rivals.some(rival => rival.case === cost.case), // so it has this figure
  );
  // One sentence does for a case that is among the best in several things.
  const gainsOf = new Map();
  for (const leader of others.filter(other => !frontRunners(run, other).includes(cheapest))) {
    const gains = named =>
      frontRunners(run, leader).includes(named) && isClear(run.difference(named, cheapest, leader.metric));
    const one = [...gainsOf.keys()].find(gains) || run.cases[leader.case];
    const before = run.metric(leader.metric).amount(run.mean(cheapest, leader.metric));
    gainsOf.set(one, [...(gainsOf.get(one) || []), `${phrase(run, one, leader.metric)} in place of ${before}`]);
  }
  return [...gainsOf].map(([one, gains]) => {
    const extra = run.difference(one, cheapest, cost.metric);
    return (
      extra[0] > 0 &&
      el(
        'p.prose',
        one.replications < 2 ? 'In this replication, choosing ' : 'Choosing ',
        run.names([one]),
        ' over ',
        run.names([cheapest]),
        ` gives ${gains.join(', and ')}. It costs ${PHRASES[cost.metric](`${run.metric(cost.metric).gap(extra)} more`)}`,
        frontRunners(run, cost).includes(one) ? ', which may be chance.' : '.',
      )
    );
  });
}

function withoutEffects(run) {
  const name = 'cost_per_load_without_effects';
  const cost = run.leader('cost');
  if (!run.several || !run.metric(name) || !cost || cost.metric !== 'cost_per_load') return null;
  const costOf = one => (isNumber(run.mean(one, name)) ? run.mean(one, name) : run.mean(one, cost.metric));
  const best = [cost, ...cost.rivals].map(entry => run.cases[entry.case]).sort((a, b) => costOf(a) - costOf(b))[0];
  return el(
    'p.prose',
    'If the assumed turnover effects are zero, ',
    run.names([best]),
    `${best.index === cost.case ? ' still' : ''} has the lowest mean cost, ${run.metric(name).amount(costOf(best))} a load. `,
    'That lead is not tested.',
  );
}

function cautions(run) {
  const bySentence = new Map();
  const behind = run.cases.filter(one => one.backlog_grows).length;
  for (const one of run.cases) {
    one.warnings.forEach((own, i) => {
      const text =
        i === 0 && one.backlog_grows && behind > 3
          ? 'No steady state: the backlog keeps growing, so these figures depend on the length of the run.'
          : own;
      bySentence.set(text, [...(bySentence.get(text) || []), one]);
    });
  }
  const count = run.cases[0].replications;
  return [
    count < FEW_REPLICATIONS &&
      warning(
        count === 1
          ? 'One replication gives no intervals, so any figure here may be chance. Run ten or more.'
          : `${count} replications are too few to trust the intervals far. Run ten or more.`,
      ),
    [...bySentence].map(([text, cases]) =>
      warning(
        cases.length < run.cases.length && [
          run.names(cases, cases.every(one => one.backlog_grows) ? 'cases marked ⚠' : 'cases'),
          ': ',
        ],
        text,
      ),
    ),
    behind > 0 &&
      behind < run.cases.length &&
      note('Cases marked ⚠ do not keep up with their freight, and are passed over in naming the best.'),
  ];
}

function answerSection(run) {
  return section(
    'answer',
    'The answer',
    el(
      'div.tiles',
      run.leaders.map(leader => leaderTile(run, leader)),
    ),
    tradeOffs(run),
    withoutEffects(run),
    cautions(run),
  );
}

// A carrier's own log beside the simulated baseline. Shares differ by points, the rest by percent.
function historySection({ history, baseline }) {
  if (!history) return null;
  const rows = history.map(row => {
    const gap = isNumber(row.mean) ? (100 * (row.mean - row.log)) / (row.unit === 'share' ? 1 : row.log) : NaN;
    const gapText = isNumber(gap)
      ? `${gap >= 0.05 ? '+' : ''}${number(gap, 1)}${row.unit === 'share' ? ' points' : '%'}`
      : 'n/a';
    return { ...row, ...notation(row, [row.log]), gap, gapText };
  });
  const worst = rows.filter(row => isNumber(row.gap)).sort((a, b) => Math.abs(b.gap) - Math.abs(a.gap))[0];
  return section(
    'history',
    'Against the log',
    figure(
      worst
        ? `The baseline is furthest from the log in ${sentenceCase(worst.label)}: ${worst.gapText}`
        : 'The baseline has none of the log’s figures',
      `The log’s own history beside the simulated “${baseline}”. Trust the what-ifs as far as these agree.`,
      table(
        'History',
        ['Measure', 'Log', 'Simulated', 'Gap'],
        rows.map(row => [
          row.title,
          row.plain(row.log),
          row.estimate([row.mean, row.ci95 && row.ci95[1] - row.mean]),
          row.gapText,
        ]),
      ),
    ),
  );
}
