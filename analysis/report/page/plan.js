// The operating plan: a section of a run's page, and the page of `tlsim plan`.
/* global el, refill, section, figure, note, table, choice, controls, isNumber, number, percent, plural */
/* exported planSection, planPage */
'use strict';

const planHeading = column => column[0].toUpperCase() + column.slice(1).replaceAll('_', ' ');

function planCell(column, value) {
  if (!isNumber(value)) return value || '';
  return column.endsWith('_share') ? percent(value) : value.toLocaleString('en-US');
}

function planTable({ title, columns, rows, row_count: count }) {
  return (
    count > 0 &&
    figure(
      title,
      count > rows.length && `The first ${rows.length} of ${number(count)} rows.`,
      table(
        title,
        columns.map(planHeading),
        rows.map(row => row.map((value, c) => planCell(columns[c], value))),
      ),
    )
  );
}

function planSection(run) {
  const cases = run.featured.filter(one => one.profile.plan);
  if (cases.length === 0) return null;
  const tables = el('div');
  const show = index => refill(tables, cases[index].profile.plan.map(planTable));
  show(0);
  return section(
    'plan',
    'Operating plan',
    note(run.sample(cases), ' ', el('code', 'tlsim plan'), ' writes the whole tables.'),
    note(
      'The saving of a corridor is an estimate. It can be far off, ' +
        'unless the study also has a direct case with the same freight.',
    ),
    controls(
      choice(
        'Plan of',
        cases.map(one => one.name),
        0,
        show,
      ),
    ),
    tables,
  );
}

function planPage({ answer, tables }) {
  const first = answer.first_corridor;
  const amount = first && `${number(Math.abs(first.saving_per_week))} ${answer.currency} a week`;
  return {
    headline: !first
      ? `The case ${answer.case} hauls every lane direct`
      : first.saving_per_week > 0
        ? `Open ${first.corridor} first, for a predicted saving of ${amount}`
        : `No corridor pays by itself: the best is predicted to cost ${amount}`,
    basis:
      `The case ${answer.case}, with ${plural(answer.drivers, 'driver')} and ${plural(answer.tractors, 'tractor')}. ` +
      'Slots, hours and shares are from one replication.',
    sections: [section('plan', 'Operating plan', tables.map(planTable))],
  };
}
