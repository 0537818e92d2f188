// The Pareto front of settings, which are as in settings.js.
/* global el, refill, figure, controls, choice, table, xyChart, isNumber, number, plural, sentenceCase, CHOSEN, GREY */
/* exported paretoFigure */
'use strict';

function frontOf(settings, goals) {
  const scores = settings.map(setting => goals.map(goal => (goal.maximize ? -1 : 1) * setting.estimate(goal)[0]));
  const beats = (a, b) => a.every((value, i) => value <= b[i]) && a.some((value, i) => value < b[i]);
  return settings.filter((setting, i) => !scores.some(score => beats(score, scores[i])));
}

function paretoChart(settings, front, x, y, { best, limits = [], joinedUp }) {
  const scaled = (setting, goal) => setting.estimate(goal)[0] * goal.scale;
  const pointOf = setting => ({ x: scaled(setting, x), y: scaled(setting, y), name: setting.name });
  const beaten = settings.filter(setting => setting.sound && !front.includes(setting));
  const unsound = settings.filter(setting => !setting.sound);
  const series = [
    { label: 'Chosen', own: best ? [best] : [], colour: CHOSEN, style: 3, size: 8 },
    { label: 'On the front', own: front, colour: '#1f3a56', size: 4.5, line: joinedUp },
    { label: 'Beaten', own: beaten, colour: GREY, size: 3 },
    { label: 'Ruled out', own: unsound, colour: GREY, hollow: true },
  ]
    .filter(({ own }) => own.length > 0)
    .map(look => ({ line: false, dots: true, ...look, points: look.own.map(pointOf).sort((a, b) => a.x - b.x) }));
  const marks = Object.entries({ x, y }).flatMap(([side, goal]) =>
    limits
      .filter(limit => limit.metric === goal.name)
      .map(limit => ({ [side]: limit.bound * goal.scale, text: 'limit' })),
  );
  return xyChart(series, { title: x.title }, { title: y.title }, { height: 380, marks, keyed: true });
}

// The first goal against another. Without a `front`, it is that of the two on the axes.
function paretoFigure(all, goals, options = {}) {
  if (goals.length < 2) return null;
  const [y, ...others] = goals;
  const draw = x => {
    const aims = options.front ? goals : [y, x];
    const settings = all.filter(setting => [x, y].every(goal => isNumber(setting.estimate(goal)[0])));
    const sound = settings.filter(setting => setting.sound);
    const front = options.front || frontOf(sound, aims);
    const wishes = aims.map(goal => `${sentenceCase(goal.label)} ${goal.maximize ? 'high' : 'low'}`).join(', ');
    const rows = front.map(setting => [setting.name, ...goals.map(goal => goal.estimate(setting.estimate(goal)))]);
    return figure(
      front.length === 0
        ? 'Every setting is ruled out, so there is no Pareto front'
        : `${number(front.length)} of ${plural(all.length, 'setting')} ${front.length === 1 ? 'is' : 'are'} on the Pareto front`,
      `No other setting is better in one aim without being worse in another. The aims: ${wishes}. ` +
        'The front is of means, so among near equals chance decides.',
      paretoChart(settings, front, x, y, { ...options, joinedUp: aims.length === 2 }),
      front.length > 0 &&
        el(
          'details',
          el('summary', 'The settings on the front'),
          table('The front', ['Setting', ...goals.map(goal => goal.title)], rows),
        ),
    );
  };
  const body = el('div', draw(others[0]));
  const titles = others.map(goal => goal.title);
  return [controls(choice('Front against', titles, 0, i => refill(body, draw(others[i])))), body];
}
