import { addDays, differenceInCalendarWeeks, format, formatDistance, parse } from "date-fns";

const start = new Date(2019, 0, 1);
let size = 0;
for (let day = 0; day < 2500; day++) {
  const date = addDays(parse("2020-03-04 05:06", "yyyy-MM-dd HH:mm", start), day);
  size += format(date, "EEEE do MMMM yyyy").length + formatDistance(date, start).length + differenceInCalendarWeeks(date, start);
}
console.log(size);
