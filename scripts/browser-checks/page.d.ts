// What the scripts may assume of a page.

/** JSON from the server, or a form's values. */
type Values = { [name: string]: any };

/** A selector does not tell which element it finds, so the result may be any of those that we use. */
type PageElement = HTMLElement &
  Pick<HTMLInputElement, "name" | "value" | "checked" | "disabled" | "files" | "labels" | "maxLength" | "select" | "selectionStart" | "setSelectionRange" | "type"> &
  Pick<HTMLSelectElement, "options" | "selectedOptions"> &
  Pick<HTMLOptionElement, "text"> &
  Pick<HTMLAnchorElement, "href" | "search"> &
  Pick<HTMLDialogElement, "open" | "returnValue" | "showModal" | "close"> &
  Pick<HTMLFormElement, "action" | "reset" | "requestSubmit"> &
  Pick<HTMLTableElement, "tBodies" | "rows"> &
  Pick<HTMLTableRowElement, "sectionRowIndex"> &
  Pick<HTMLTableCellElement, "cellIndex"> &
  Pick<HTMLTemplateElement, "content"> &
  Pick<HTMLTimeElement, "dateTime"> & { form: PageElement; elements: { [name: string]: PageElement } };

type PageEvent<Kind> = Omit<Kind, "target"> & { target: PageElement };
type Listener<Kind> = (event: PageEvent<Kind>) => unknown;
/** The events of htmx, and our own. */
type OwnEventName = `htmx:${string}` | "sending" | "sent" | "selected" | "saved" | "changed-elsewhere";

interface ParentNode {
  querySelector<Tag extends keyof HTMLElementTagNameMap>(selector: Tag): PageElement & HTMLElementTagNameMap[Tag];
  querySelector(selector: string): PageElement;
  querySelectorAll(selector: string): NodeListOf<PageElement>;
}
interface Element {
  closest(selector: string): PageElement;
}
interface Document {
  getElementById(id: string): PageElement;
  addEventListener<Name extends keyof DocumentEventMap>(name: Name, listener: Listener<DocumentEventMap[Name]>, options?: AddEventListenerOptions): void;
  addEventListener(name: OwnEventName, listener: Listener<CustomEvent>, options?: AddEventListenerOptions): void;
}
interface HTMLElement {
  addEventListener<Name extends keyof HTMLElementEventMap>(name: Name, listener: Listener<HTMLElementEventMap[Name]>, options?: AddEventListenerOptions): void;
  addEventListener(name: OwnEventName, listener: Listener<CustomEvent>, options?: AddEventListenerOptions): void;
}

declare function addEventListener<Name extends keyof WindowEventMap>(name: Name, listener: Listener<WindowEventMap[Name]>, options?: AddEventListenerOptions): void;

// Django's catalogue, and htmx.
declare function gettext(text: string): string;
declare function ngettext(one: string, many: string, count: number): string;
declare function interpolate(text: string, values: unknown[]): string;
declare function interpolate(text: string, values: Values, named: true): string;
declare const htmx: {
  ajax(method: string, url: string, context: { target?: Element; source: Element; select?: string }): Promise<void>;
  swap(target: Element, html: string, how: { swapStyle: string; settleDelay: number }): void;
  process(element: Element): void;
  trigger(selector: string, name: string): void;
};
