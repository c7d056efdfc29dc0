import dayjs from "dayjs";

let size = 0;
for (let day = 0; day < 5000; day++) {
  const date = dayjs("2020-03-04T05:06:07").add(day, "day").startOf("month");
  size += date.format("dddd D MMMM YYYY, HH:mm").length + date.diff("2019-01-01T00:00", "week");
}
console.log(size);
