//! The HTML pages, in headless Chromium.

use crate::support::{Folder, command, eqeq, run};

/// Opens a page, runs a script in it, and gives what the script returns.
fn in_browser(page: &str, script: &str) -> String {
    // As a module, it runs after the page's own.
    let probe = format!(
        "<script type=module>document.body.textContent = '«' + (() => {{ {script} }})() + '»'</script></body>"
    );
    let folder = Folder::with(&[("page.html", &page.replace("</body>", &probe))]);
    let dom = dom_of(&format!("file://{}/page.html", folder.0.path().display()));
    let answer = dom.split_once(">«").and_then(|(_, rest)| rest.split_once('»'));
    answer.unwrap_or_else(|| panic!("the script did not finish:\n{dom}")).0.to_owned()
}

/// The document at an address, once it has nothing left to do.
pub fn dom_of(address: &str) -> String {
    let profile = Folder::with(&[]);
    let path = profile.0.path().display();
    let mut chromium = command(
        "chromium",
        &[
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--dump-dom",
            "--window-size=500,800",
        ],
    );
    chromium.args([
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        &format!("--user-data-dir={path}/profile"),
    ]);
    // Chromium will not start as root with its sandbox on.
    chromium.args((run(&mut command("id", &["-u"]), b"").ok() == "0\n").then_some("--no-sandbox"));
    run(chromium.args(["--virtual-time-budget=2000", address]), b"").ok()
}

const FITS: &str = "document.documentElement.scrollWidth <= innerWidth";

#[test]
#[ignore = "needs Chromium"]
fn choosing_a_cell_shows_its_explanation() {
    let script = format!(
        "const why = document.getElementById('why'), heading = () => why.querySelector('summary').innerText;
         document.querySelector('[aria-label^=\"[] == false\"]').click();
         const clicked = [heading(), why.innerText.includes('§11.9.3 step 7')];
         document.activeElement.dispatchEvent(new KeyboardEvent('keydown', {{ key: 'ArrowLeft', bubbles: true }}));
         return [...clicked, heading(), {FITS}].join(' | ')"
    );
    assert_eq!(
        in_browser(&eqeq(&["table", "--format", "html"]).ok(), &script),
        "[] == false → true | true | [] == true → false | true"
    );
}

#[test]
#[ignore = "needs Chromium"]
fn an_explanation_folds_links_to_the_spec_and_keeps_text_as_text() {
    let page = eqeq(&["explain", "--format", "html", "console.log('<img>');\n['<img>'] == 1"]).ok();
    let script = format!(
        "const card = document.querySelector('.card'), line = card.querySelector('.line'), wasVisible = line.checkVisibility();
         card.querySelector('summary').click();
         return [wasVisible, line.checkVisibility(), document.images.length, document.querySelectorAll('.source li').length,
                 card.querySelector('.citation').href, {FITS}].join(' ')"
    );
    assert_eq!(
        in_browser(&page, &script),
        "true false 0 2 https://262.ecma-international.org/5.1/#sec-11.9.3 true"
    );
}
