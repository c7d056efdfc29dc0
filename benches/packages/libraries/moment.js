import moment from "moment";

let size = 0;
for (let day = 0; day < 3000; day++) {
  const date = moment.utc("2020-03-04 05:06", "YYYY-MM-DD HH:mm").add(day, "days").endOf("week");
  size += date.format("dddd Do MMMM YYYY, h:mm a").length + date.from(moment.utc([2019, 0, 1])).length;
}
console.log(size);
