// Finding a site by a part of its name.

function withoutCaseOrAccents(text) {
  return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().trim();
}

// The whole name goes before its start, and that before any part of it.
function findSite(sites, text) {
  const wanted = withoutCaseOrAccents(text);
  const holding = sites.filter(site => withoutCaseOrAccents(site.name).includes(wanted));
  return holding.find(site => site.name === text) ??
    holding.find(site => withoutCaseOrAccents(site.name) === wanted) ??
    holding.find(site => withoutCaseOrAccents(site.name).startsWith(wanted)) ?? holding[0];
}

function offerSearch(sites, onFind) {
  const field = part("search");
  const search = () => {
    if (field.value.trim() === "") return;
    const site = findSite(sites, field.value);
    if (site) {
      field.value = "";
      onFind(site);
    } else {
      field.setCustomValidity("No site has this in its name.");
      field.reportValidity();
    }
  };
  for (const {name} of sites) element("option", "", part("site-names"), {value: name});
  field.oninput = event => {
    const pickedFromList = !event.inputType || event.inputType === "insertReplacementText";
    field.setCustomValidity("");
    if (pickedFromList) search();
  };
  field.onkeydown = event => {
    if (event.key !== "Enter" || event.isComposing) return;
    event.preventDefault();
    search();
  };
}

