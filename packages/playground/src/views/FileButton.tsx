import { type ReactNode, useRef } from "react"

interface Props {
  readonly className: string
  readonly multiple?: boolean
  /** Gets at least one file. */
  readonly onFiles: (files: Array<File>) => void
  readonly children: ReactNode
}

/** A button that opens the file picker. */
export const FileButton = ({ children, className, multiple, onFiles }: Props): ReactNode => {
  const picker = useRef<HTMLInputElement>(null)
  return (
    <>
      <button className={className} onClick={() => picker.current!.click()}>
        {children}
      </button>
      <input
        ref={picker}
        type="file"
        multiple={multiple}
        hidden
        onChange={({ target }) => {
          if (target.files!.length > 0) onFiles([...target.files!])
          // So that the same file can be chosen again.
          target.value = ""
        }}
      />
    </>
  )
}
