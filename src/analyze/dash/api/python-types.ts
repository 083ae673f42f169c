import { cachedByObject } from "../../../base/cached.ts";
import type { PythonType } from "../../../model/python-type.ts";
import { isCaughtException } from "../../python/evaluate/exceptions.ts";
import { Unknown } from "../../python/values/unknown.ts";
import {
  type Value,
  Sequence,
  PyClass,
  Dict,
  Instance,
  Native,
  BoundMethod,
  PyFunction,
} from "../../python/values/value.ts";

type Results = ReadonlyMap<string, PythonType>;

function results(table: Readonly<Partial<Record<PythonType, string>>>): Results {
  const entries = Object.entries(table) as [PythonType, string][];
  return new Map(entries.flatMap(([type, names]) => names.split(/\s+/).map((name) => [name, type] as const)));
}

/** By dotted name. Only what gives one type whatever its arguments, or but for `OTHER_RESULTS`. */
const FUNCTIONS = results({
  DataFrame: `pandas.DataFrame pandas.DataFrame.from_dict pandas.DataFrame.from_records pandas.read_csv pandas.read_table
    pandas.read_excel pandas.read_parquet pandas.read_feather pandas.read_json pandas.read_sql pandas.read_sql_query
    pandas.merge pandas.melt pandas.json_normalize pandas.crosstab`,
  Series: "pandas.Series pandas.date_range",
  ndarray: "numpy.arange numpy.linspace numpy.zeros numpy.ones numpy.concatenate",
  Figure: `plotly.graph_objects.Figure plotly.graph_objs.Figure plotly.subplots.make_subplots`,
  datetime: `datetime.datetime datetime.datetime.now datetime.datetime.today datetime.datetime.utcnow
    datetime.datetime.strptime datetime.datetime.fromisoformat datetime.datetime.fromtimestamp`,
  date: "datetime.date datetime.date.today datetime.date.fromisoformat",
  timedelta: "datetime.timedelta",
  bytes: "base64.b64encode base64.b64decode",
});

const PLOTS =
  /^plotly[._]express\.(scatter|line|area|bar|histogram|box|violin|strip|pie|imshow|sunburst|treemap|timeline|funnel|choropleth|density)(_[a-z3]+)?$/;

const DATA_SETS = /^plotly(\.express)?\.data\.(gapminder|iris|tips|stocks|wind|election|carshare|medals_\w+)$/;

/** With one of these keywords a call gives a reader, a dict, a pair or nothing. */
const OTHER_RESULTS = /\b(chunksize|iterator|sheet_name|squeeze|typ|inplace|retstep|return_type|into)\b/;

const KEEPING =
  "copy head tail dropna fillna sort_values sort_index drop_duplicates rename astype round replace sample";
const MOMENT = results({ str: "strftime isoformat", number: "timestamp weekday" });

const METHODS: Readonly<Partial<Record<PythonType, Results>>> = {
  DataFrame: results({
    DataFrame: `${KEEPING} query assign drop merge join melt reset_index set_index describe corr transpose pivot nlargest`,
    GroupBy: "groupby",
    ndarray: "to_numpy",
  }),
  GroupBy: results({ DataFrame: "sum mean median min max count first last" }),
  Series: results({
    Series: `${KEEPING} value_counts`,
    ndarray: "unique to_numpy",
    list: "tolist to_list",
    dict: "to_dict",
    DataFrame: "to_frame",
  }),
  Figure: results({
    Figure: "update_layout update_traces update_xaxes update_yaxes add_trace add_annotation",
    str: "to_html to_json",
    dict: "to_dict",
  }),
  datetime: new Map([...MOMENT, ...results({ date: "date", datetime: "replace astimezone" })]),
  date: MOMENT,
  bytes: results({ str: "decode" }),
};

const ATTRIBUTES: Readonly<Partial<Record<PythonType, Results>>> = {
  DataFrame: results({ DataFrame: "T", ndarray: "values", Series: "columns index" }),
  Series: results({ ndarray: "values" }),
  datetime: results({ number: "year month day hour minute second" }),
  date: results({ number: "year month day" }),
};

const CONVERSIONS = results({ number: "len int float", str: "json.dumps" });

/** The chain of calls that is followed back. Only a loop makes a longer one. */
const MAX_CHAIN = 30;

function typeOfCall(
  callee: Unknown,
  [first]: readonly Value[],
  keywords: string,
  depth: number,
): PythonType | undefined {
  if (OTHER_RESULTS.test(keywords)) return undefined;
  const { external, derivation } = callee;
  if (external !== undefined)
    return (
      FUNCTIONS.get(external) ?? (PLOTS.test(external) ? "Figure" : DATA_SETS.test(external) ? "DataFrame" : undefined)
    );
  if (derivation?.operation !== "attribute") return undefined;
  const { name, operands } = derivation;
  if (name === "to_dict" && first === "records") return "records";
  // Only `drop` leaves a `Series` one.
  if (name === "reset_index" && first === undefined && keywords === "") return "DataFrame";
  const receiver = typeOfUnknown(operands[0], depth);
  if (receiver === "DataFrame" && name === "to_dict")
    return first === undefined || first === "list" || first === "index" ? "dict" : undefined;
  if (receiver === "DataFrame" && /^to_(json|csv|html)$/.test(name))
    return first === undefined && !/buf/.test(keywords) ? "str" : undefined;
  return receiver && METHODS[receiver]?.get(name);
}

function typeOfUnknown(value: Value | undefined, depth: number): PythonType | undefined {
  if (!(value instanceof Unknown) || depth > MAX_CHAIN) return undefined;
  if (!value.derivation) return isCaughtException(value) ? "exception" : value.type === "number" ? "number" : undefined;
  const { operation, name, operands } = value.derivation;
  const [subject, second] = operands;
  if (operation === "call")
    return subject instanceof Unknown ? typeOfCall(subject, operands.slice(1), name, depth + 1) : undefined;
  if (operation === "operator" && CONVERSIONS.has(name)) return CONVERSIONS.get(name);
  const type = typeOfUnknown(subject, depth + 1);
  if (operation === "attribute") return type && ATTRIBUTES[type]?.get(name);
  if (operation === "operator") {
    const isShift = (type === "datetime" || type === "date") && typeOfUnknown(second, depth + 1) === "timedelta";
    return isShift && (name === "+" || name === "-") ? type : undefined;
  }
  if (operation !== "item" || type !== "DataFrame") return undefined;
  // Under several levels of columns a name gives a frame, which no property takes either.
  if (typeof second === "string") return "Series";
  // A comparison, as in `frame[frame.year == 2007]`, is evaluated to a boolean.
  return (second instanceof Sequence && second.type === "list") || typeof second === "boolean"
    ? "DataFrame"
    : undefined;
}

const typeOfResult = cachedByObject((value: Unknown) => ({ type: typeOfUnknown(value, 0) }));

function typeOfClass(cls: PyClass): PythonType | undefined {
  if (cls.unknownBase || !cls.mro.some(({ name }) => name === "BaseException")) return undefined;
  return cls.name === "PreventUpdate" ? "PreventUpdate" : "exception";
}

/** The type of a value that a summary cannot spell out, where it is certain. */
export function pythonTypeOfValue(value: Value): PythonType | undefined {
  if (value instanceof Unknown) return typeOfResult(value).type;
  if (value instanceof Sequence)
    return value.type === "iterator" || value.isView ? "iterator" : value.type === "set" ? undefined : "list";
  if (value instanceof Dict) return "dict";
  if (value instanceof Instance) return typeOfClass(value.cls);
  // Dash takes the class `NoUpdate` for its instance.
  if (value instanceof PyClass)
    return value.name === "NoUpdate" || value.unknownBase ? undefined : (typeOfClass(value) ?? "class");
  if (value instanceof Native) return value.typeName === "Path" ? "Path" : undefined;
  return (value instanceof BoundMethod ? value.method : value) instanceof PyFunction ? "function" : undefined;
}
