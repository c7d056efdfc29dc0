//! Why each step happened, in words that need no spec.

use crate::base::{
    operator::{ArithmeticOp, BinaryOp, UpdateOp},
    printing::character,
};
use crate::trace::{
    Attempt, Fact, Hint, Holder, MethodSource, Oddity, Operation, RecordedStep, Remark, Rule, Shown, Stage,
    Type,
};

/// `operation` is that of the site that the step belongs to.
pub(super) fn reason(rule: Rule, step: &RecordedStep, operation: Operation) -> String {
    use Rule::*;
    let input = |index: usize| step.inputs.get(index).map_or("", |shown| &shown.text);
    let kind = |index: usize| step.inputs.get(index).map_or(Type::Undefined, |shown| shown.kind());
    let result = step.value().map_or("", |shown| &shown.text);
    let fact = |index: usize| step.inputs.get(index).map_or(Fact::Undefined, |shown| shown.fact);
    let number = |index: usize| step.inputs.get(index).and_then(Shown::number).unwrap_or(f64::NAN);
    let gave_nan = step.value().is_some_and(Shown::is_nan);
    let gave_bigint = step.value().is_some_and(|shown| shown.kind() == Type::BigInt);
    let symbol = match operation {
        Operation::Case => "switch",
        Operation::Call => "this search",
        Operation::LogicalAssignment(op) => op.assignment_symbol(),
        Operation::CompoundAssignment(op) => op.symbol(),
        other => other.symbol(),
    };
    let fixed = match rule {
        SameType => "the types are the same, so nothing is converted",
        NullAndUndefined | UndefinedAndNull => "null and undefined equal each other",
        NumberAndString | StringAndNumber => "a string becomes a number",
        BigIntAndString => "a string becomes a BigInt",
        BigIntAndBadString => return step.steps.first().map(not_a_bigint).unwrap_or_default(),
        StringAndBigInt => "the sides swap, to put the BigInt first",
        BooleanOnLeft | BooleanOnRight => "a boolean becomes a number",
        ObjectOnLeft | ObjectOnRight => "an object becomes a primitive",
        BigIntAndNonFinite => "no BigInt is infinite or NaN",
        BigIntEqualsNumber => "their exact values are the same",
        BigIntIsNotNumber => "their exact values differ",
        NoRuleApplies => {
            match [kind(0), kind(1)].into_iter().find(|kind| matches!(kind, Type::Null | Type::Undefined)) {
                Some(nullish) => return format!("{} equals only null and undefined", nullish.name()),
                None => "a symbol equals only itself",
            }
        }

        DifferentTypes => {
            return format!(
                "{} and {} are different types, and {symbol} converts nothing",
                kind(0).name(),
                kind(1).name()
            );
        }
        BothUndefined | BothNull => return format!("both are {}", input(0)),
        NaNOnLeft | NaNOnRight => "NaN equals nothing, not even NaN",
        SameNumber => "the same number",
        ZeroAndMinusZero | MinusZeroAndZero => "0 and -0 count as equal",
        DifferentNumbers => "different numbers",
        BothBigInts => {
            if step.value().is_some_and(|answer| answer.fact == Fact::Boolean(true)) {
                "the same BigInt"
            } else {
                "different BigInts"
            }
        }
        SameString => "the same characters",
        DifferentStrings => "different characters",
        SameBoolean => "the same boolean",
        DifferentBooleans => "different booleans",
        SameIdentity => return format!("one and the same {}", kind(0).name()),
        DifferentIdentities => return format!("two separate {}s", kind(0).name()),
        LooseNot => "!= is the opposite of ==",
        StrictNot => "!== is the opposite of ===",

        OrdinaryToPrimitive | ExoticLookup | ExoticCalled | ExoticGavePrimitive | ExoticGaveObject => {
            return format!("an object becomes a primitive{}", hint_of(step));
        }
        DatePrefersString => "a Date tries toString first, unless the hint is \"number\"",
        DatePrefersNumber => "asked for a number, a Date tries valueOf first",
        ValueOfFirstRead | ValueOfFirstSkipped | ValueOfFirstCalled | ValueOfFirstWon | ToStringNextRead
        | ToStringNextSkipped | ToStringNextCalled | ToStringNextWon | ToStringFirstRead
        | ToStringFirstSkipped | ToStringFirstCalled | ToStringFirstWon | ValueOfNextRead
        | ValueOfNextSkipped | ValueOfNextCalled | ValueOfNextWon => {
            return rule.attempt().map(|attempt| on_attempt(attempt, step)).unwrap_or_default();
        }
        NoPrimitive => "neither method gave a primitive",

        Falsy if kind(0) == Type::String => "the empty string is falsy",
        Falsy => return format!("{} is falsy", input(0)),
        Truthy => match kind(0) {
            Type::Object if matches!(fact(0), Fact::Object { is_empty: true, .. }) => {
                "every object is truthy, even an empty one"
            }
            Type::Object => "every object is truthy, whatever it holds",
            Type::String => "every string but \"\" is truthy",
            Type::Number => "every number but 0 and NaN is truthy",
            Type::BigInt => "every BigInt but 0n is truthy",
            _ => "every symbol is truthy",
        },

        NeverANumber if kind(0) == Type::BigInt => "a BigInt never becomes a number by itself",
        NeverANumber => "a symbol cannot become a number",
        UndefinedToNumber | NullOrFalseToNumber | TrueToNumber => {
            return format!("as a number, {} is {result}", input(0));
        }
        StringToNumber | NewRadixToNumber => {
            return format!("a string becomes a number: {}", gist(step).unwrap_or_default());
        }
        ObjectToNumber => "an object becomes a primitive, and then a number",
        ToInteger => "a whole number is needed: any fraction is dropped, and NaN is 0",
        ToInt32 | ToUint32 if !number(0).is_finite() => {
            return format!("as a 32-bit integer, {} is 0", input(0));
        }
        ToInt32 | ToUint32 if step.value().and_then(Shown::number) == Some(number(0).trunc()) => {
            "a 32-bit integer is needed, so the fraction is dropped"
        }
        ToInt32 if (2_147_483_648.0..4_294_967_296.0).contains(&number(0)) => {
            "it fits in 32 bits, but the top one is the sign, so it reads as negative"
        }
        ToInt32 => "a 32-bit integer is needed, so only the low 32 bits of the whole part are kept",
        ToUint32 => "an unsigned 32-bit integer is needed, so the whole part wraps around",
        ToBigInt if step.value().is_some() => return format!("a {} becomes a BigInt", kind(0).name()),
        ToBigInt => match kind(0) {
            Type::Null => "null never becomes a BigInt, though as a number it is 0",
            Type::Undefined => "undefined never becomes a BigInt, as there is no NaN for it to be",
            Type::Number => "a number becomes a BigInt only when BigInt() asks it to",
            Type::String => "the string does not spell a BigInt",
            _ => "a symbol never becomes a BigInt",
        },
        ToInt8 | ToUint8 | ToInt16 | ToUint16 if !number(0).is_finite() => {
            return format!("as an integer, {} is 0", input(0));
        }
        ToInt8 | ToUint8 | ToInt16 | ToUint16
            if step.value().and_then(Shown::number) == Some(number(0).trunc()) =>
        {
            "an integer is needed, so the fraction is dropped"
        }
        ToInt8 => "8 bits hold -128 to 127, so the whole part wraps around by 256",
        ToUint8 => "8 bits hold 0 to 255, so the whole part wraps around at 256",
        ToInt16 => "16 bits hold -32768 to 32767, so the whole part wraps around by 65536",
        ToUint16 => "16 bits hold 0 to 65535, so the whole part wraps around at 65536",
        ToUint8Clamp if number(0).is_nan() => "as a clamped byte, NaN is 0",
        ToUint8Clamp if (0.0..=255.0).contains(&number(0)) => {
            "a clamped byte is the nearest integer, and a half goes to the even one"
        }
        ToUint8Clamp => "a clamped byte stops at 0 and at 255, and does not wrap around",
        ToBigInt64 => "64 bits hold -(2**63) to 2**63 - 1, so it wraps around by 2**64",
        ToBigUint64 => "64 bits hold 0 to 2**64 - 1, so it wraps around at 2**64",
        ToFloat16 => "it is rounded to the nearest 16-bit float, which has about 3 digits",
        ToFloat32 => "it is rounded to the nearest 32-bit float, which has about 7 digits",
        ToLength => "a length is kept between 0 and 2**53 - 1",
        ToIndex => "a size or an index must be between 0 and 2**53 - 1",
        ToObject | NotCoercible if step.value().is_none() => {
            return format!("{} has no properties, and no object can wrap it", input(0));
        }
        ToObject if operation == Operation::This => {
            "outside strict mode, a primitive `this` is wrapped in an object"
        }
        ToObject | NotCoercible => "an object is needed, so the primitive is wrapped in one",
        TimeClip if gave_nan => "a Date holds at most 8.64e15 milliseconds either side of 1970",
        TimeClip => "a Date holds whole milliseconds, so the fraction is dropped",
        ToNumeric => "the result must be a number or a BigInt",
        ToPropertyKey => "a key is always a string or a symbol",
        StringToBigInt => "a string becomes a BigInt",
        StringIsNoBigInt => return not_a_bigint(step),

        SymbolToString => "a symbol never becomes a string by itself",
        UndefinedToString | NullToString | TrueToString | FalseToString => {
            return format!("{} becomes a string", input(0));
        }
        NumberToString if number(0).to_bits() == (-0.0_f64).to_bits() => {
            "a number becomes a string, and -0 loses its sign"
        }
        NumberToString if number(0) != 0.0 && number(0).abs() < 1e-6 => {
            "a number becomes a string, with an exponent if it is below 0.000001"
        }
        NumberToString if (1e21..f64::INFINITY).contains(&number(0).abs()) => {
            "a number becomes a string, with an exponent from 1e21 up"
        }
        NumberToString => "a number becomes a string",
        BigIntToString => "a BigInt becomes a string",
        ObjectToString => "an object becomes a primitive, and then a string",

        LeftFirst | RightFirst | AddendsToPrimitive => "both sides must first become primitives",
        OperandsToNumeric => "both sides must first become numbers",
        NumericOperands => "unless both are strings, both must become numbers",
        UnitIsLess | UnitIsGreater => {
            return first_difference(step, if rule == UnitIsLess { "before" } else { "after" });
        }
        ShorterPrefix => "a string comes before any longer one that starts with it",
        NoShorterPrefix if step.remarks.contains(&Remark::SameText) => "a string does not come before itself",
        NoShorterPrefix => "a string does not come before one that it starts with",
        BigIntBelowBadString | BadStringBelowBigInt => "so it has no order with a BigInt",
        BigIntBelowString | StringBelowBigInt | OrderedBigInts => "BigInts are ordered by value",
        NaNBelow | BelowNaN | BigIntAgainstNaN => "NaN is neither less nor greater than anything",
        BelowItself => "a number is not less than itself",
        ZeroBelowMinusZero | MinusZeroBelowZero => "0 and -0 count as equal",
        InfinityBelow | BelowInfinity => "Infinity is the greatest number",
        BelowMinusInfinity | MinusInfinityBelow => "-Infinity is the least number",
        NumberIsLess | NumberIsGreater => "numbers are ordered by value",
        InfinitelyLess | InfinitelyGreater => "every BigInt lies between -Infinity and Infinity",
        ExactlyLess | ExactlyNotLess => "a BigInt and a number are ordered by their exact values",
        Less | Greater | LessOrEqual | GreaterOrEqual if fact(0) == Fact::Undefined => {
            "with no order, < > <= and >= are all false"
        }
        Less | Greater => return format!("so {symbol} is {result}"),
        LessOrEqual | GreaterOrEqual => return format!("{symbol} gives the opposite answer"),

        Concatenate => "+ joins if either side is a string",

        Add | Subtract | Multiplicative | Power | ShiftLeft
            if let Some(Remark::Arithmetic(oddity)) = step.remarks.first() =>
        {
            return on_oddity(oddity);
        }
        Add if step.steps.is_empty() => "+ adds two numbers",
        Add => "+ adds if neither side is a string",
        Subtract | Multiplicative | Power | Negate if gave_bigint => "arithmetic on BigInts gives a BigInt",
        Subtract | Multiplicative | Power | Negate if step.steps.is_empty() => {
            "ordinary arithmetic, with nothing to convert"
        }
        Subtract | Multiplicative | Power | Negate => return format!("{symbol} works only on numbers"),
        ShiftLeft | ShiftRight | ShiftRightUnsigned | Bitwise if gave_bigint => {
            "on BigInts it works on every bit"
        }
        ShiftLeft | ShiftRight | ShiftRightUnsigned
            if let Some(Remark::ShiftCount(count)) = step.remarks.first() =>
        {
            return format!("the count is taken modulo 32, so this shifts by {count}");
        }
        ShiftLeft | ShiftRight | ShiftRightUnsigned | Bitwise => {
            return format!("{symbol} works on 32-bit integers");
        }
        MixedNumerics => "a BigInt and a number cannot be mixed in arithmetic",
        BigIntArithmetic => match operation {
            Operation::Binary(BinaryOp::Arithmetic(op)) | Operation::CompoundAssignment(op) => match op {
                ArithmeticOp::Divide | ArithmeticOp::Remainder => {
                    "a BigInt cannot be divided by zero, as none is infinite"
                }
                ArithmeticOp::ShiftRightUnsigned => "a BigInt has no fixed width, and so no unsigned shift",
                ArithmeticOp::Power => "the result would be a fraction, or too large for a BigInt",
                _ => "the result is too large for a BigInt",
            },
            _ => "BigInts have no answer to this",
        },
        BitwiseNot => "~ flips every bit, which gives -(n + 1)",
        NotTrue | NotFalse => "! gives the opposite",
        PostfixIncrement | PostfixDecrement | PrefixIncrement | PrefixDecrement => {
            return format!(
                "{symbol} {} 1, and stores the result",
                if operation == Operation::Update(UpdateOp::Increment) { "adds" } else { "subtracts" }
            );
        }
        KeepsLeft => return format!("so {symbol} gives its left side, unconverted"),
        TakesRight => return format!("so {symbol} gives its right side"),
        CoalesceKeepsLeft => "?? keeps anything but null and undefined",
        CoalesceTakesRight => "?? replaces null and undefined",
        SkipsAssignment => return format!("so {symbol} assigns nothing, and gives its left side"),
        Assigns => return format!("so {symbol} assigns its right side"),
        OldValueOfIncrement | OldValueOfDecrement => {
            return format!("x{symbol} gives the old value, and {symbol}x the new one");
        }
        Template => "a template joins strings",

        ParseInt if !(2.0..=36.0).contains(&number(1)) => "the base must be from 2 to 36",
        ParseInt if gave_nan && step.remarks.contains(&Remark::HexPrefix) => {
            "0x means base 16, and no hexadecimal digit follows it"
        }
        ParseInt if gave_nan => return format!("it does not start with a digit of base {}", input(1)),
        ParseInt if number(1) == 10.0 => return format!("parseInt reads the leading digits{}", unread(step)),
        ParseInt => return format!("parseInt reads the leading digits in base {}{}", input(1), unread(step)),
        ParseFloat if gave_nan => "it does not start with a number",
        ParseFloat => return format!("parseFloat reads the leading number{}", unread(step)),
        NumberOfBigInt => "asked outright, a BigInt becomes the nearest number",
        BigIntOfNumber => "asked outright, a number becomes a BigInt if it is whole",
        StringOfSymbol => "asked outright, a symbol describes itself",
        SortAsStrings => "with no compare function, sort orders the elements as strings",
        UndefinedSortsLast => "undefined always goes last, and is never compared",

        SameValue | SameValueZero => return on_same_value(rule, step),
        PrimitiveIsNoInstance => {
            return format!(
                "instanceof is true only of objects, and this {} is a primitive; typeof can tell it",
                kind(0).name()
            );
        }
        TypeOf => match fact(0) {
            Fact::Null => "null is not an object, but typeof has always said so",
            Fact::Number(number) if number.is_nan() => {
                "NaN is a value of the number type: the result of arithmetic that failed"
            }
            _ if step.remarks.contains(&Remark::IsArray) => {
                "an array is an object; `Array.isArray` can tell it"
            }
            Fact::Object { .. } => {
                "typeof gives \"function\" for an object that can be called, and \"object\" for any other"
            }
            _ => return format!("typeof names the type, and this is of type {}", kind(0).name()),
        },
        RoundedLiteral => "past 2**53 not every integer is a number, so the nearest one is taken",
        MaxOfNothing => "Math.max starts from -Infinity, and there is no argument to beat it",
        MinOfNothing => "Math.min starts from Infinity, and there is no argument to beat it",
        MathFunction if gave_nan => "the function has no answer among the real numbers",
        MathFunction => "the function works on the number as it is stored",
        ToFixed => "toFixed rounds the number as it is stored, not as it prints",
        ParseDate if gave_nan => "it is in no format that Date knows",
        ParseDate => "a date with no time is read as midnight in UTC",
        CodeUnitAt => "the string has no character at that index",
        LocaleCompare => "localeCompare goes character by character, digits included",
        JsonValue => "JSON has no way to write this value",
    };
    fixed.to_owned()
}

fn on_attempt(attempt: Attempt, step: &RecordedStep) -> String {
    let has = |remark| step.remarks.contains(&remark);
    let verdict = match attempt.stage {
        Stage::Read => "reading it throws",
        Stage::Skipped if matches!(step.method, Some(MethodSource { holder: Holder::Nobody, .. })) => {
            return "there is no such method".into();
        }
        Stage::Skipped => "not a function, so it is skipped",
        Stage::Called if step.value().is_none() => "",
        Stage::Called if attempt.is_first => "not a primitive, so try the next",
        Stage::Called => "not a primitive either",
        Stage::Won if has(Remark::CalledJoin { is_built_in: false }) => "calls join, which has been replaced",
        Stage::Won if has(Remark::LeftBlank) => "joins the elements, leaving null and undefined blank",
        Stage::Won if has(Remark::CalledJoin { is_built_in: true }) => "joins the elements",
        Stage::Won => "",
    };
    with_origin(step, verdict)
}

fn on_oddity(oddity: &Oddity) -> String {
    let fixed = match oddity {
        Oddity::RoundedFraction(Some(exact)) => {
            return format!(
                "it is not quite {exact}, as decimal fractions are rounded to be stored in binary"
            );
        }
        Oddity::RoundedFraction(None) => {
            "a number holds about 16 digits, in binary, so the result is rounded"
        }
        Oddity::RoundedInteger => "past 2**53 not every integer is a number, so the result is rounded",
        Oddity::Overflow => "the result is beyond 1.8e308, the largest number",
        Oddity::DivisionByZero => {
            "dividing by zero is no error: it gives Infinity, or -Infinity if the signs differ"
        }
        Oddity::Indeterminate => "no one number is the answer, so the result is NaN",
        Oddity::RemainderOfZero => "dividing by zero leaves no remainder, so the result is NaN",
        Oddity::RootOfNegative => "a negative number to a fractional power is NaN",
        Oddity::NaNOperand => "arithmetic on NaN gives NaN",
        Oddity::NegativeRemainder => "a remainder takes the sign of the left side",
        Oddity::SignBit => "a 1 lands in the top bit of 32, which is the sign",
        Oddity::DroppedFraction => "a BigInt is whole, so division drops the fraction",
    };
    fixed.into()
}

fn on_same_value(rule: Rule, step: &RecordedStep) -> String {
    let [x, y] = &step.inputs[..] else { return String::new() };
    let fixed = match (x.fact, y.fact) {
        _ if x.kind() != y.kind() => {
            return format!(
                "{} and {} are different types, and nothing is converted",
                x.kind().name(),
                y.kind().name()
            );
        }
        _ if x.is_nan() && y.is_nan() => "unlike ===, this counts NaN as the same as NaN",
        (Fact::Number(x @ 0.0), Fact::Number(y @ 0.0))
            if rule == Rule::SameValue && x.to_bits() != y.to_bits() =>
        {
            "unlike ===, Object.is tells 0 from -0"
        }
        (Fact::Object { .. }, _) if x.fact != y.fact => "two separate objects",
        _ if step.value().is_some_and(|answer| answer.fact == Fact::Boolean(true)) => "the same value",
        _ => "different values",
    };
    fixed.into()
}

fn not_a_bigint(conversion: &RecordedStep) -> String {
    match conversion.remarks.first() {
        Some(Remark::NotABigInt(Some('n'))) => {
            "the n belongs to source code: a string that spells a BigInt has only digits".into()
        }
        Some(Remark::NotABigInt(Some('.' | 'e' | 'E'))) => {
            "the string does not spell a BigInt, which has no point or exponent".into()
        }
        Some(Remark::NotABigInt(Some(found))) => {
            format!("the string does not spell a BigInt: {} is not a digit", character(*found))
        }
        _ => "the string does not spell a BigInt: it has no digits".into(),
    }
}

/// What a conversion of a string came to, in a few words.
pub(super) fn gist(conversion: &RecordedStep) -> Option<String> {
    let input = &conversion.inputs.first().filter(|input| input.kind() == Type::String)?.text;
    let result = &conversion.value()?.text;
    Some(match conversion.remarks.first() {
        Some(Remark::NotANumber { found: Some(found), index }) if *index > 0 => {
            format!("it stops being one at {}, so it is NaN", character(*found))
        }
        Some(Remark::NotANumber { .. }) => format!("{input} does not spell one, so it is NaN"),
        Some(Remark::OnlySpace) => "white space alone is 0".into(),
        _ => format!("{input} is {result}"),
    })
}

pub(super) fn hint_of(step: &RecordedStep) -> String {
    step.hint.map_or(String::new(), |hint: Hint| format!(" (hint \"{}\")", hint.name()))
}

/// A character, by its number too unless it is plain to see.
pub(super) fn code_unit(unit: Option<u16>) -> String {
    let name = |unit: u16| match char::from_u32(unit.into()) {
        Some(found @ ' '..='~') => format!("{} (U+{unit:04X})", character(found)),
        Some(found) => character(found),
        None => format!("U+{unit:04X}"),
    };
    unit.map_or("the end of the string".into(), name)
}

fn first_difference(step: &RecordedStep, order: &str) -> String {
    match step.remarks.first() {
        Some(Remark::StringsDiffer { left, right, .. }) => {
            format!(
                "two strings go by character codes: {} comes {order} {}",
                code_unit(*left),
                code_unit(*right)
            )
        }
        _ => "two strings go by character codes".into(),
    }
}

fn unread(step: &RecordedStep) -> String {
    if let Some(Remark::Unread(rest)) = step.remarks.first() {
        format!(", and ignores {rest}")
    } else {
        String::new()
    }
}

/// Where a conversion method came from, and then what came of it.
pub(super) fn with_origin(step: &RecordedStep, verdict: &str) -> String {
    let Some(MethodSource { holder, is_from_getter, is_built_in, definition }) = &step.method else {
        return verdict.into();
    };
    let mut origin = match holder {
        Holder::Prototype(Some(name)) if *is_built_in => format!("built in, from {name}"),
        Holder::Prototype(Some(name)) => format!("inherited from {name}"),
        Holder::Prototype(None) => "inherited".into(),
        Holder::Proxy => "from a proxy".into(),
        Holder::Own | Holder::Nobody => "its own".into(),
    };
    origin += if *is_from_getter { ", by a getter" } else { "" };
    origin.extend(definition.as_ref().map(|place| format!(", line {}", place.line())));
    if verdict.is_empty() { origin } else { format!("{origin}; {verdict}") }
}
