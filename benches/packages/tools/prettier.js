import * as babel from "prettier/plugins/babel";
import * as estree from "prettier/plugins/estree";
import { format } from "prettier/standalone";

format(SOURCE, { parser: "babel", plugins: [babel, estree] }).then(code => console.log(code.length));
