// --- ways to create a date
console.log(new Date(0));
console.log(new Date(2020, 0, 31, 14, 5));
console.log(new Date('2020-01-31'), new Date('2020-01-31T14:05:09.250+02:00'));
console.log(new Date(Date.UTC(1969, 6, 20, 20, 17)), new Date(99, 11));
// --- the parts of a date
const d = new Date('2023-11-05T08:04:02.007Z');
console.log(d.getFullYear(), d.getMonth(), d.getDate(), d.getDay());
console.log(d.getHours(), d.getMinutes(), d.getSeconds(), d.getMilliseconds());
console.log(d.getTime(), d.getUTCHours(), d.getTimezoneOffset());
// --- the string forms
const d = new Date(2021, 2, 7, 9, 5, 3);
console.log(d.toString());
console.log(d.toDateString());
console.log(d.toTimeString());
console.log(d.toUTCString());
console.log(d.toISOString(), d.toJSON());
// --- the default locale forms
const d = new Date(2021, 11, 25, 18, 30);
console.log(d.toLocaleDateString());
console.log(d.toLocaleTimeString());
console.log(d.toLocaleString());
// --- format as dd/mm/yyyy
const pad = n => String(n).padStart(2, '0');
const d = new Date(2019, 3, 9, 7, 3);
console.log(`${pad(d.getDate())}/${pad(d.getMonth() + 1)}/${d.getFullYear()} ${pad(d.getHours())}:${pad(d.getMinutes())}`);
console.log(d.toISOString().split('T')[0]);
// --- add days
function addDays(date, days) {
  const copy = new Date(date);
  copy.setDate(copy.getDate() + days);
  return copy;
}
const start = new Date('2024-02-27');
console.log([1, 2, 3, 365, -58].map(n => addDays(start, n)));
// --- adding a month overflows
const d = new Date(2023, 0, 31);
console.log(d.setMonth(d.getMonth() + 1), d.toDateString());
console.log(new Date(2023, 12, 1), new Date(2023, 0, 0), new Date(2023, 0, 1, 25, 61));
// --- days between two dates
const from = new Date('2022-01-15'), to = new Date('2022-12-25T12:00:00');
console.log(to - from, (to - from) / 864e5);
console.log(Math.floor((to - from) / (1000 * 60 * 60 * 24)) + ' days');
// --- days in a month and leap years
const daysIn = (year, month) => new Date(year, month, 0).getDate();
console.log(Array.from({ length: 12 }, (_, m) => daysIn(2024, m + 1)));
console.log([1900, 2000, 2023, 2024].filter(y => daysIn(y, 2) === 29));
// --- comparing dates
const a = new Date('2020-05-01'), b = new Date('2020-05-01');
console.log(a == b, a === b, a <= b, a >= b, +a === +b);
console.log(typeof (a + 1), typeof (a - 1));
// --- an invalid date
const bad = new Date('not a date');
console.log(bad, bad.getTime(), isNaN(bad), `${bad}`, JSON.stringify({ bad }));
try { bad.toISOString(); } catch (e) { console.log(`${e}`); }
console.log(new Date('2021-13-01'), new Date(8.64e15 + 1));
// --- age from a birthday
function age(birth, today) {
  const years = today.getFullYear() - birth.getFullYear();
  const months = today.getMonth() - birth.getMonth();
  return months < 0 || (months === 0 && today.getDate() < birth.getDate()) ? years - 1 : years;
}
const born = new Date(1990, 5, 15);
console.log(age(born, new Date(2024, 5, 14)), age(born, new Date(2024, 5, 15)));
// --- sort by date
const posts = [{ id: 1, at: '2021-09-01' }, { id: 2, at: '2019-02-14' }, { id: 3, at: '2023-06-30' }];
const dated = posts.map(p => ({ ...p, at: new Date(p.at) })).sort((a, b) => b.at - a.at);
console.log(dated);
console.log(new Date(Math.min(...dated.map(p => p.at))));
// --- parse written dates
console.log(new Date('March 7, 2021 10:30:00'));
console.log(new Date('12/25/2020'), new Date('2020/12/25'));
console.log(new Date('4 Jul 1976'), Date.parse('Tue, 15 Nov 1994 08:12:31 GMT'));
// --- unix timestamps and durations
const d = new Date(1700000000 * 1000);
console.log(d, Math.floor(d / 1000));
console.log(new Date(3725 * 1000).toISOString().slice(11, 19));
d.setHours(0, 0, 0, 0);
console.log(d);
// --- every Friday the 13th
const found = [];
for (let month = 0; month < 12; month++) {
  const d = new Date(2026, month, 13);
  if (d.getDay() === 5) found.push(d.toDateString());
}
console.log(found);
// --- time ago
function ago(then, now) {
  const seconds = (now - then) / 1000;
  for (const [unit, size] of Object.entries({ year: 31536000, day: 86400, hour: 3600, minute: 60 })) {
    const n = Math.floor(seconds / size);
    if (n >= 1) return `${n} ${unit}${n > 1 ? 's' : ''} ago`;
  }
  return 'just now';
}
const now = new Date('2024-01-10T12:00Z');
console.log(['2024-01-10T11:59:30Z', '2024-01-10T11:00Z', '2024-01-01', '2020'].map(s => ago(new Date(s), now)));
// --- print a calendar
const cells = Array(new Date(2024, 1, 1).getDay()).fill('  ');
for (const d = new Date(2024, 1, 1); d.getMonth() === 1; d.setDate(d.getDate() + 1)) {
  cells.push(String(d.getDate()).padStart(2));
}
console.log('Su Mo Tu We Th Fr Sa');
while (cells.length) console.log(cells.splice(0, 7).join(' '));
