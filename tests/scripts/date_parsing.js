// --- ISO forms
function parse(...texts) { for (const text of texts) console.log(JSON.stringify(text), '->', new Date(text).toJSON()); }
parse('2020', '2020-03', '2020-03-04', '2020-03-04T05:06', '2020-03-04T05:06:07.8Z', '2020-03-04T05:06:07.123456Z', '2020-03-04T05:06:07+05:30', '2020-03-04T05:06:07-0800', '2020-03-04T24:00:00Z', '2020-03-04t05:06z', '+012020-03-04', '-000001-01-01T00:00:00Z');
// --- ISO forms out of range
function parse(...texts) { for (const text of texts) console.log(JSON.stringify(text), '->', new Date(text).toJSON()); }
parse('2020-13-01', '2020-00-01', '2020-02-30', '2020-02-32', '2020-03-04T24:00:01Z', '2020-03-04T05:60Z', '2020-03-04T05:06:60Z', '2020-03-04T05', '2020-03-04T', '2020-03-04T5:06', '2020-03-04T05:06+01', '+275760-09-13T00:00:00Z', '+275760-09-13T00:00:00.001Z', '-000000-01-01T00:00:00Z');
// --- nearly ISO
function parse(...texts) { for (const text of texts) console.log(JSON.stringify(text), '->', new Date(text).toJSON()); }
parse('2020-3-4', '2020-03-04 05:06', '2020-03-04 05:06:07.089', '2020-03-04 05:06:07Z', '2020-03-04 05:06:07 +0100', '2020-03-04 05:06:07+01', '2020-03-04 05:06:07 UTC', ' 2020-03-04 ', '2020-03-04Z', '20200304', '2020-03-04T05:06:07 GMT');
// --- slashes and dots
function parse(...texts) { for (const text of texts) console.log(JSON.stringify(text), '->', new Date(text).toJSON()); }
parse('3/4/2020', '03/04/20', '3/4/49', '3/4/50', '2020/03/04', '2020/3', '13/4/2020', '3-4-2020', '3.4.2020', '25.12.2020', '2020.03.04', '3/4/2020, 5:06:07 PM', '3/4');
// --- month names
function parse(...texts) { for (const text of texts) console.log(JSON.stringify(text), '->', new Date(text).toJSON()); }
parse('March 4, 2020', 'Mar 4 2020', '4 March 2020', '04-Mar-2020', '2020 Mar 4', 'march 2020', 'Sept. 4, 2020', 'Wednesday, March 4, 2020', 'March 4th, 2020', 'March', 'March 4', 'December 17, 1995 03:24:00', 'Feb 31 2021', 'Mar 32 2020');
// --- times and zones
function parse(...texts) { for (const text of texts) console.log(JSON.stringify(text), '->', new Date(text).toJSON()); }
parse(...['12:00 AM', '12:30 pm', '1:05 PM', '1:05pm', '13:00 PM', '5 PM', '25:00', '10:00 GMT', '10:00 EST', '10:00 PDT', '10:00 CET', '10:00 GMT+2', '10:00 UTC-05:30', '10:00 GMT+0100 (Central European Time)', 'at 10:00'].map(t => 'Mar 4 2020 ' + t));
// --- text that is hardly a date
function parse(...texts) { for (const text of texts) console.log(JSON.stringify(text), '->', new Date(text).toJSON()); }
parse('', ' ', 'today', 'null', 'Invalid Date', '0', '1', '12', '13', '32', '99', '100', 'item 1', '10:30', '1583298367000', '1,2,3');
// --- a date reads its own output
for (const t of [0, 1583298367000, -1e12, 3e14]) { const d = new Date(t); console.log(d.toUTCString(), [d.toString(), d.toUTCString(), d.toISOString(), d.toDateString()].map(s => Date.parse(s) - t)); }
