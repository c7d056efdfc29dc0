//! [Proxy](https://tc39.es/ecma262/2026/#sec-proxy-objects). What a proxy then does is in the runtime.

use super::prelude::*;

pub const CONSTRUCTOR: Builtin = constructor("Proxy", 2, construct, &[method("revocable", 2, revocable)]);

fn construct(cx: &mut Context, call: &Call) -> Completion<Value> {
    require_new(cx, call, "Proxy")?;
    create(cx, call)
}

fn create(cx: &mut Context, call: &Call) -> Completion<Value> {
    let (Some(target), Some(handler)) = (call.argument(0).as_object(), call.argument(1).as_object()) else {
        return Err(cx.type_error("Cannot create proxy with a non-object as target or handler"));
    };
    let blueprint = Blueprint::new(Class::Proxy, None, Internals::Fields([target.into(), handler.into()]));
    Ok(cx.heap.object(Blueprint { ability: cx.heap.ability(target), ..blueprint }).into())
}

fn revocable(cx: &mut Context, call: &Call) -> Completion<Value> {
    let proxy = create(cx, call)?;
    let result = cx.create_object();
    let revoke = cx.create_closure(0, &[proxy], revoke);
    cx.put(result, "proxy", proxy);
    cx.put(result, "revoke", revoke);
    Ok(result.into())
}

fn revoke(cx: &mut Context, call: &Call) -> Completion<Value> {
    let [proxy] = cx.captured(call);
    if let Some(proxy) = proxy.as_object() {
        cx.heap.set_fields(proxy, [Value::NULL; 2]);
    }
    Ok(Value::UNDEFINED)
}
