// A week of one driver's duty, on the grid of the paper log (49 CFR 395.8).
/* global d3, el, figure, note, legWords, number, hoursAndMinutes, timeOfDay */
/* exported logbook, clockTime */
'use strict';

const DAY = 1440;
const WEEKDAYS = ['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday', 'Sunday'];
const DUTY_LINES = [
  ['Off duty', 'Off'],
  ['Sleeper berth', 'SB'],
  ['Driving', 'D'],
  ['On duty', 'On'],
];
const [OFF_DUTY, DRIVING, ON_DUTY] = [0, 2, 3];

// The duty clocks take the start of a run as a Monday.
function dayName(replay, day) {
  const since = Math.round(replay.start / 24) + day;
  return `${WEEKDAYS[since % 7]} of week ${Math.floor(since / 7) + 1}`;
}

function clockTime(replay, minutes) {
  return `${dayName(replay, Math.floor(minutes / DAY))}, ${timeOfDay(minutes)}`;
}

// [from, to, line], end to end, in minutes of the day.
function stretchesOf(duty, day, length) {
  const stretches = [];
  let reached = 0;
  for (const spell of duty) {
    const [from, to] = [spell.start, spell.end].map(time => Math.max(reached, Math.min(length, time - day * DAY)));
    if (to <= from) continue;
    stretches.push([reached, from, OFF_DUTY], [from, to, spell.driving ? DRIVING : ON_DUTY]);
    reached = to;
  }
  return [...stretches, [reached, length, OFF_DUTY]].filter(([from, to]) => to > from);
}

const minutesOn = (stretches, line) => d3.sum(stretches, ([from, to, own]) => (own === line ? to - from : 0));

function dayGrid(stretches, colour) {
  const width = Math.min(window.innerWidth - 32, 1040);
  const narrow = width < 640;
  const [top, row] = [16, 18];
  const x = d3.scaleLinear([0, DAY], [narrow ? 26 : 92, width - 44]);
  const middle = line => top + (line + 0.5) * row;
  const svg = d3
    .create('svg')
    .attr('class', 'log')
    .attr('viewBox', `0 0 ${width} ${top + 4 * row + 2}`)
    .attr('role', 'img')
    .attr(
      'aria-label',
      DUTY_LINES.map(([name], line) => `${name} ${hoursAndMinutes(minutesOn(stretches, line))}`).join(', '),
    );
  const text = (content, left, y, anchor) =>
    svg.append('text').attr('x', left).attr('y', y).attr('text-anchor', anchor).text(content);
  const quarters = narrow
    ? []
    : d3.cross(
        d3.range(0, DAY, 15),
        d3.range(4),
        (minute, line) => `M${x(minute)},${top + line * row}v${minute % 30 ? 3 : 6}`,
      );
  svg
    .append('path')
    .attr('class', 'grid')
    .attr(
      'd',
      [
        ...quarters,
        ...d3.range(0, DAY + 1, 60).map(minute => `M${x(minute)},${top}v${4 * row}`),
        ...d3.range(5).map(line => `M${x(0)},${top + line * row}H${x(DAY)}`),
      ].join(''),
    );
  for (const hour of d3.range(0, 25, narrow ? 3 : 1))
    text(hour % 12 || (hour === 12 ? 'Noon' : 'Mid'), x(60 * hour), top - 5, 'middle');
  DUTY_LINES.forEach((names, line) => {
    text(names[Number(narrow)], 0, middle(line) + 4, 'start');
    text(hoursAndMinutes(minutesOn(stretches, line)), width, middle(line) + 4, 'end').attr('class', 'total');
  });
  svg
    .append('path')
    .attr('class', 'duty')
    .attr('stroke', colour)
    .attr(
      'd',
      d3.line()(
        stretches.flatMap(([from, to, line]) => [
          [x(from), middle(line)],
          [x(to), middle(line)],
        ]),
      ),
    );
  return svg.node();
}

function logbook(one, truck, firstDay, now) {
  const { replay } = one.detail;
  const minutes = Math.round(60 * (replay.end - replay.start));
  const seats = truck.role === 'team' ? [0, 1] : [0];
  const sheets = d3.cross(d3.range(firstDay, Math.min(firstDay + 7, Math.ceil(minutes / DAY))), seats, (day, seat) => ({
    day,
    seat,
    stretches: stretchesOf(
      truck.duty.filter(spell => spell.seat === seat),
      day,
      Math.min(DAY, minutes - day * DAY),
    ),
  }));
  const hours = line => number(d3.sum(sheets, sheet => minutesOn(sheet.stretches, line)) / 60, 1);
  const remarks = day =>
    truck.legs
      .filter(leg => Math.floor(leg.start / DAY) === day)
      .map(leg => `${hoursAndMinutes(leg.start % DAY)} ${legWords(one.map, leg)}`)
      .join(' · ');
  return figure(
    `${seats.length > 1 ? 'Team' : 'Driver'} ${truck.number} drives ${hours(DRIVING)} hours in these days, and is on duty ${hours(ON_DUTY)} more`,
    'The week that the slider is in. The trace does not tell the sleeper berth from other rest, so all rest is drawn as off duty.',
    now,
    sheets.map(({ day, seat, stretches }) =>
      el(
        'div.panel.sheet',
        el('h4', dayName(replay, day), seats.length > 1 && `, ${seat ? 'second' : 'first'} driver`),
        dayGrid(stretches, one.colour),
        seat === seats.length - 1 && remarks(day) && note(remarks(day)),
      ),
    ),
  );
}
