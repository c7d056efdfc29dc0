// Regular expressions as programs use them: tokenizing, replacing and splitting.
(function () {
  var line = 'total = price * 1.25 + tax("EU", 2024-03-09); // mail ada@example.org, or Bob\n';
  var text = new Array(201).join(line);
  var token = /\s+|\/\/.*|[A-Za-z_]\w*|\d+(?:\.\d+)?|"(?:[^"\\]|\\.)*"|[^\s\w]/g;
  var count = 0;
  function upper(word) { return word.toUpperCase(); }
  for (var round = 0; round < 40; round++) {
    while (token.exec(text)) count++;
    count += text.replace(/(\d{4})-(\d\d)-(\d\d)/g, "$3/$2/$1").length;
    count += text.replace(/\b[a-z]/g, upper).length;
    count += text.match(/[\w.]+@\w+\.\w+/gi).length;
    count += text.split(/\s+/).length;
    var lines = text.split(/\r?\n/);
    for (var i = 0; i < lines.length; i++)
      if (/^\w+ =/.test(lines[i])) count += lines[i].replace(/^\s+|\s+$/g, "").split(/\s*,\s*/).length;
  }
  console.log(count);
})();
